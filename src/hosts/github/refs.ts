import { OutsideError } from '../../errors.ts';
import { clip, oneLine } from '../../text/cut.ts';
import type { Refs, RefWrite } from '../host.ts';
import type { ApiCommits } from './api-commits.ts';
import type { Pusher } from './pusher.ts';
import { HEADS, type Remote } from './remote.ts';

/** The refs on GitHub. A branch is never forced. */
export class RemoteRefs implements Refs {
  /** Our own commits, by the branch that they were written to. */
  readonly written = new Map<string, string[]>();

  constructor(
    private readonly remote: Remote,
    private readonly pusher: Pusher,
    private readonly apiCommits?: ApiCommits,
  ) {}

  read(ref: string): Promise<string | undefined> {
    return this.remote.fetch(ref);
  }

  async list(prefix: string): Promise<string[]> {
    return (await this.remote.list(`${prefix}*`))
      .map(([, name = '']) => name)
      .filter((name) => name.startsWith(prefix));
  }

  async write(ref: string, commit: string): Promise<RefWrite> {
    if (!(await this.remote.isRefName(ref))) {
      return { kind: 'refused', reason: `${ref} cannot be a ref of this repository.` };
    }
    if (!ref.startsWith(HEADS)) return this.#push(ref, commit, '+');

    const own = await this.remote.newCommits(commit);
    const signed = await this.apiCommits?.write(ref, commit, own);
    const outcome = signed ?? (await this.#push(ref, commit, ''));
    if (outcome.kind === 'written') {
      const branch = ref.slice(HEADS.length);
      const names = own.map((oid) => outcome.renamed?.get(oid) ?? oid);
      this.written.set(branch, [...(this.written.get(branch) ?? []), ...names]);
    }
    return outcome;
  }

  async remove(ref: string): Promise<void> {
    const { code, stderr } = await this.#send(`:${ref}`);
    if (code !== 0 && (await this.read(ref))) throw new OutsideError(`Cannot delete ${ref}. ${explain(stderr)}`);
  }

  async #push(ref: string, commit: string, force: '+' | ''): Promise<RefWrite> {
    const { code, stderr } = await this.#send(`${force}${commit}:${ref}`);
    if (code === 0) {
      await this.remote.remember(ref, commit);
      return { kind: 'written', commit };
    }
    // Where the ref is now says more than git's message: a push can land and still be answered with an error.
    const now = await this.read(ref).catch(() => undefined);
    if (now === commit) return { kind: 'written', commit };
    if (!force && now && !(await this.remote.repo.isAncestor(now, commit))) return { kind: 'raced' };
    return { kind: 'refused', reason: explain(stderr) };
  }

  async #send(refspec: string): ReturnType<Remote['git']> {
    const options = ['--quiet', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
    return this.remote.git(['push', ...options, this.remote.url, refspec], { token: await this.pusher.token() });
  }
}

function explain(stderr: string): string {
  const fromServer = [...stderr.matchAll(/^remote: (.*)/gm)].map(([, line]) => line);
  const said = `GitHub says: ${clip(oneLine(fromServer.join(' ') || stderr), 400)}`;
  if (/create or update workflow/.test(stderr)) {
    return `The commits change a workflow file, which takes an App with the permission "workflows" (the inputs app-id and private-key). ${said}`;
  }
  if (/GH006|GH013|protected branch/i.test(stderr)) return `A branch rule forbids the push. ${said}`;
  if (/error: 403|Permission to .* denied/.test(stderr)) {
    return `The token may not push. Give the workflow the permission "contents: write". ${said}`;
  }
  return said;
}
