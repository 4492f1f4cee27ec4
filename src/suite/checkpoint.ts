import { createHash } from 'node:crypto';
import { messageOf, OutsideError } from '../errors.ts';
import { code, type Markdown, md } from '../markdown/write.ts';
import type { Ports } from '../ports.ts';
import type { Policy } from './referee/policy.ts';
import type { Accepted, Referee } from './referee/referee.ts';
import { showRejection } from './referee/verdict.ts';

/** Accepted commits that are not delivered yet, under a ref outside `refs/heads`, which starts no CI. */
export class Checkpoint {
  readonly notes: Markdown[] = [];
  readonly ref: string;
  readonly #prefix: string;
  #saved = false;
  #failed = false;

  constructor(
    private readonly ports: Ports,
    job: string,
    place: { pullRequest?: number; branch: string },
    private readonly start: string,
  ) {
    const digest = createHash('sha1').update(place.branch).digest('hex').slice(0, 12);
    this.#prefix = `refs/slicewright/${job}/${place.pullRequest ? `pr-${place.pullRequest}` : `branch-${digest}`}/`;
    this.ref = this.#prefix + start;
  }

  /** A checkpoint that cannot be saved does not stop the job. */
  async save(commit: string): Promise<void> {
    const written = await this.ports.host.refs.write(this.ref, commit).catch((error: unknown) => {
      if (error instanceof OutsideError) return { kind: 'refused', reason: messageOf(error) } as const;
      throw error;
    });
    this.#saved ||= written.kind === 'written';
    if (written.kind !== 'refused' || this.#failed) return;
    this.#failed = true;
    this.notes.push(md`A checkpoint could not be saved: ${written.reason}`);
  }

  get saved(): boolean {
    return this.#saved;
  }

  /** Judges what earlier runs left and goes on from it. One that fails, or whose branch was rewritten, is dropped. */
  async resume(referee: Referee, policy: Policy): Promise<Accepted[]> {
    const { repo, host } = this.ports;
    const resumed: Accepted[] = [];
    for (const ref of await host.refs.list(this.#prefix)) {
      const [start, tip] = [ref.slice(this.#prefix.length), await host.refs.read(ref)];
      if (!tip) continue;
      const stands =
        /^[\da-f]+$/.test(start) && (await repo.isAncestor(start, this.start)) && (await repo.isAncestor(start, tip));
      const name = code(tip.slice(0, 7));
      let isKept = false;
      if (!stands) this.notes.push(md`The checkpoint ${name} was dropped, because the branch has been rewritten.`);
      else if (!(await repo.isAncestor(tip, referee.head.commit))) {
        host.progress({ activity: 'Judging the checkpoint of an earlier run' });
        const decision = await referee.adopt(tip, policy);
        if (decision.rejection)
          this.notes.push(md`The checkpoint ${name} was dropped. ${showRejection(decision.rejection)}`);
        else {
          this.notes.push(md`Resumed from the checkpoint ${name} of an earlier run, after judging it anew.`);
          resumed.push(decision);
          isKept = !this.#saved;
        }
      }
      if (!isKept && !(ref === this.ref && this.#saved)) await this.#remove(ref);
    }
    return resumed;
  }

  async drop(): Promise<void> {
    if (this.#saved) await this.#remove(this.ref);
    this.#saved = false;
  }

  /** One that stays behind does no harm: the next run finds its commits on the branch. */
  async #remove(ref: string): Promise<void> {
    const { host } = this.ports;
    await host.refs.remove(ref).catch((error: unknown) => host.log(`${ref} could not be removed: ${messageOf(error)}`));
  }
}
