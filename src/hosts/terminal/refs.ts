import type { Repo } from '../../repo/repo.ts';
import type { Refs, RefWrite } from '../host.ts';

const HEADS = 'refs/heads/';
const UPDATE = ['-c', 'core.filesRefLockTimeout=5000', 'update-ref', '-m', 'slicewright'];

/** The local repository's refs. Nothing is fetched or pushed. */
export class LocalRefs implements Refs {
  constructor(private readonly repo: Repo) {}

  /** A branch that is missing here, or behind, is read from what was last fetched from `origin`. */
  async read(ref: string): Promise<string | undefined> {
    const local = await this.repo.resolve(ref);
    if (!ref.startsWith(HEADS) || (await this.#isCurrent(ref))) return local;
    const fetched = await this.repo.resolve(`refs/remotes/origin/${ref.slice(HEADS.length)}`);
    return fetched && (!local || (await this.repo.isAncestor(local, fetched))) ? fetched : local;
  }

  async list(prefix: string): Promise<string[]> {
    return (await this.repo.git(['for-each-ref', '--format=%(refname)', prefix])).split('\n').filter(Boolean);
  }

  async write(ref: string, commit: string): Promise<RefWrite> {
    const { repo } = this;
    if (!ref.startsWith(HEADS) && ref !== 'HEAD') {
      const { code, stderr } = await repo.attempt([...UPDATE, ref, commit]);
      return code === 0 ? { kind: 'written', commit } : { kind: 'refused', reason: stderr };
    }
    const old = await repo.resolve(ref);
    if (old && !(await repo.isAncestor(old, commit))) return { kind: 'raced' };

    const isCurrent = await this.#isCurrent(ref);
    if (!isCurrent && (await repo.worktreeOf(ref))) {
      return {
        kind: 'refused',
        reason: `${ref.slice(HEADS.length)} is checked out in another worktree. Switch away from it there.`,
      };
    }
    const { code, stderr } = await repo.attempt(
      isCurrent
        ? ['merge', '--quiet', '--ff-only', '--no-overwrite-ignore', '--no-autostash', '--no-verify-signatures', commit]
        : [...UPDATE, ref, commit, old ?? ''],
    );
    if (code === 0) return { kind: 'written', commit };
    return (await repo.resolve(ref)) === old ? { kind: 'refused', reason: stderr } : { kind: 'raced' };
  }

  async remove(ref: string): Promise<void> {
    await this.repo.git(['update-ref', '-d', ref]);
  }

  async #isCurrent(ref: string): Promise<boolean> {
    return ref === 'HEAD' || ref === `${HEADS}${await this.repo.currentBranch()}`;
  }
}
