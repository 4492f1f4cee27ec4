import { InputError, messageOf, OutsideError, Stopped } from '../errors.ts';
import type { RefWrite } from '../hosts/host.ts';
import { code, link, type Markdown, md } from '../markdown/write.ts';
import type { Ports } from '../ports.ts';
import { someOf } from '../text/words.ts';
import { Checkpoint } from './checkpoint.ts';
import { compareRuns } from './compare.ts';
import type { Head } from './referee/judge.ts';
import type { Policy } from './referee/policy.ts';
import type { Accepted, Referee } from './referee/referee.ts';

export interface Destination {
  job: string;
  /** Absent on a detached head. */
  branch: string | undefined;
  /** The branch does not exist yet, and is to be made. */
  isNew?: boolean;
  pullRequest?: number;
}

/** `aside` names the side branch that holds the work when the branch itself could not move. */
export type Delivered = { ok: true } | { ok: false; aside: string | undefined };

const RACES = 3;

/** Brings the referee's accepted commits to a branch: a checkpoint after each, and one move of the branch. */
export class Delivery {
  readonly #checkpoint: Checkpoint;
  readonly #notes: Markdown[] = [];
  readonly #renamed = new Map<string, string>();
  /** The commit that the branch was at when we last knew. */
  #base: string;
  #isNew: boolean;

  constructor(
    private readonly ports: Ports,
    private readonly referee: Referee,
    private readonly to: Destination,
  ) {
    this.#base = referee.head.commit;
    this.#isNew = to.isNew ?? false;
    this.#checkpoint = new Checkpoint(ports, to.job, { ...to, branch: to.branch ?? 'HEAD' }, this.#base);
    referee.onAdvance = (commit) => this.#checkpoint.save(commit);
  }

  /** Goes on from an earlier run's checkpoint, if the referee accepts it under this policy. */
  resume(policy: Policy): Promise<Accepted[]> {
    return this.#checkpoint.resume(this.referee, policy);
  }

  /**
   * Moves the branch to the referee's head, never by force. Call it also after `Stopped`.
   * Whatever goes wrong, the work is kept and a note says where.
   */
  deliver(): Promise<Delivered> {
    return this.referee.whileHeadStands(() => this.#deliver());
  }

  async #deliver(): Promise<Delivered> {
    if (this.referee.head.commit === this.#base) return { ok: true };
    const obstacle = await this.#push().catch((error: unknown) => {
      if (error instanceof Stopped) return 'someone pushed to it, and there was no time left to test the merge';
      if (error instanceof OutsideError || error instanceof InputError) return messageOf(error);
      throw error;
    });
    if (obstacle !== undefined) return this.#setAside(obstacle);
    await this.#checkpoint.drop();
    return { ok: true };
  }

  /** A commit's id on the branch. The host may have made it anew, to sign it. */
  idOf(commit: string): string {
    return this.#renamed.get(commit) ?? commit;
  }

  /** A commit for a report. */
  show(commit: string): Markdown {
    return link(code(this.idOf(commit).slice(0, 7)), this.ports.host.links.commit(this.idOf(commit)));
  }

  notes(): Markdown[] {
    return [...this.#notes, ...this.#checkpoint.notes];
  }

  /** Gives what stood in the way, if anything. */
  async #push(): Promise<string | undefined> {
    const { repo, host } = this.ports;
    const ref = this.to.branch === undefined ? 'HEAD' : `refs/heads/${this.to.branch}`;
    for (let round = 0; round < RACES; round++) {
      const theirs = await host.refs.read(ref);
      if (!theirs && !this.#isNew) return 'it has been deleted';
      if (theirs && !this.#isNew && !(await repo.isAncestor(this.#base, theirs))) return 'it has been rewritten';
      if (theirs && !(await repo.isAncestor(theirs, this.referee.head.commit))) {
        const merged = await this.#merge(theirs);
        if (typeof merged === 'string') return `someone pushed to it, and ${merged}`;
        await this.referee.advance(merged);
        this.#notes.push(md`Someone pushed while the job ran. Their work was merged, and the suite run again.`);
      }
      const written = await this.#write(ref);
      if (written.kind === 'refused') return `the push was refused: ${written.reason}`;
      if (written.kind === 'raced') continue;
      this.referee.rename(written.commit);
      [this.#base, this.#isNew] = [written.commit, false];
      return undefined;
    }
    return 'it kept moving';
  }

  async #merge(theirs: string): Promise<Head | string> {
    const { repo, host, signal } = this.ports;
    const { head, suite, flaky } = this.referee;
    const tree = await repo.merge(theirs, head.commit);
    if (!tree) return 'the two conflict';
    host.progress({ activity: 'Testing the merge with what was pushed meanwhile' });
    const run = await suite.run(tree, signal);
    if (run.unusable) return `on the merge the suite cannot run: ${run.unusable.detail}`;
    const { broken, newErrors, added } = compareRuns(head.run, run, flaky);
    const lost = [...newErrors, ...broken];
    // A failing test that they added is theirs to fix, unless it passes without our work.
    if (lost.length === 0 && added.some(({ status }) => status === 'failed')) {
      lost.push(...compareRuns(await suite.run(await repo.treeOf(theirs), signal), run, flaky).broken);
    }
    if (lost.length > 0) return `the merge breaks ${someOf(lost.map(({ id }) => id))}`;
    return { commit: await repo.commit(tree, [theirs, head.commit], `Merge the work of ${this.to.job}`), tree, run };
  }

  async #write(ref: string): Promise<RefWrite> {
    const written = await this.ports.host.refs.write(ref, this.referee.head.commit);
    if (written.kind === 'written') for (const [ours, theirs] of written.renamed ?? []) this.#renamed.set(ours, theirs);
    return written;
  }

  async #setAside(obstacle: string): Promise<Delivered> {
    const { host } = this.ports;
    const { commit } = this.referee.head;
    const aside = `slicewright/${this.to.job}-${commit.slice(0, 7)}`;
    const written = await this.#write(`refs/heads/${aside}`).catch(() => undefined);
    const why = md`${code(this.to.branch ?? 'HEAD')} was not moved: ${obstacle.replace(/\.$/, '')}.`;
    if (written?.kind === 'written') {
      await this.#checkpoint.drop();
      this.#notes.unshift(md`${why} The work is on the side branch ${link(code(aside), host.links.branch(aside))}.`);
      return { ok: false, aside };
    }
    const rest = this.#checkpoint.saved
      ? md`The work is in the checkpoint ${code(this.#checkpoint.ref)}. Ask again to deliver it.`
      : md`No side branch could be written either. Check that the token may write contents, then ask again.`;
    this.#notes.unshift(md`${why} ${rest}`);
    return { ok: false, aside: undefined };
  }
}
