import pLimit from 'p-limit';
import { code, type Markdown, md } from '../../markdown/write.ts';
import type { Ports } from '../../ports.ts';
import type { Draft } from '../../repo/draft.ts';
import { someOf } from '../../text/words.ts';
import { compareRuns } from '../compare.ts';
import { Suite } from '../suite.ts';
import { ignoredAmong, inspect } from './content.ts';
import { cannotRun, type Head, Judge } from './judge.ts';
import { banOn, type PathRules } from './paths.ts';
import type { Policy } from './policy.ts';
import { judgeRun } from './results.ts';
import { review } from './review.ts';
import type { Rejection, Rule, Trial, Verdict } from './verdict.ts';

export interface Accepted {
  commit: string;
  trial: Trial;
}

type Decision = (Accepted & { rejection?: undefined }) | { commit?: undefined; rejection: Rejection };

const CONFLICT: Rejection = { rule: 'conflict', detail: '' };
/** The rules that two drafts can break together, though neither does alone. */
const BY_MERGING = new Set<Rule | undefined>(['regression', 'build']);

/** Accepts or rejects drafts, and holds the head that the accepted ones have built. It moves no ref. */
export class Referee {
  /** Called with each new head, before anything else is accepted. A `Delivery` saves its checkpoint here. */
  onAdvance: (commit: string) => Promise<void> = () => Promise.resolve();
  readonly #oneAtATime = pLimit(1);
  /** The last trial that each draft passed, and the draft's own tree at the time. */
  readonly #passed = new WeakMap<Draft, { own: string; trial: Trial }>();
  #head: Head;

  private constructor(
    private readonly ports: Ports,
    readonly suite: Suite,
    private readonly judge: Judge,
    private readonly rules: PathRules & { frozen: Set<string> },
    readonly baseline: Head,
  ) {
    this.#head = baseline;
  }

  /**
   * Runs set-up, the suite and the checks on a commit. Throws `OutsideError` when the suite cannot run, unless
   * `mayBeEmpty` is set and it merely has no tests yet.
   */
  static async open(ports: Ports, commit: string, { mayBeEmpty = false } = {}): Promise<Referee> {
    const { repo, scope, host, config, signal } = ports;
    const suite = await Suite.open(ports, commit);
    const rules = { scope, suite, frozen: new Set<string>() };
    const judge = new Judge(ports, suite, rules);
    const tree = await repo.treeOf(commit);
    host.progress({ activity: 'Running the suite for a baseline' });
    const run = await suite.run(tree, signal, { baseline: true });
    const hasNoTests = async (): Promise<boolean> =>
      ![...(await repo.files(commit)).keys()].some((path) => scope.isTest(path));
    if (run.unusable && !(mayBeEmpty && (await hasNoTests()))) throw cannotRun(run);
    judge.flakiness.note(run);
    for (const path of run.touched) judge.usualWrites.add(path);
    for (const [name, line] of Object.entries(config.suite.checks)) {
      const { code, touched } = await suite.check(tree, line, signal, true);
      if (code === 0) judge.checks.set(name, line);
      for (const path of touched) judge.usualWrites.add(path);
    }
    return new Referee(ports, suite, judge, rules, { commit, tree, run });
  }

  /** The last accepted commit, and the suite's run on it. */
  get head(): Head {
    return this.#head;
  }

  get flaky(): ReadonlySet<string> {
    return this.judge.flakiness.tests;
  }

  /** Protects files for the rest of the job, whatever the config lifts. */
  freeze(paths: readonly string[]): void {
    for (const path of paths) this.rules.frozen.add(path);
  }

  /** Why a draft could not change this path, so that a worker hears it at once. */
  async ban(path: string, isNew: boolean, policy: Policy): Promise<Rejection | undefined> {
    const ban = banOn(path, isNew, policy, this.rules);
    if (ban || !isNew) return ban;
    const isOutsideGit =
      this.suite.checkout.isUntracked(path) || (await ignoredAmong(this.ports.repo, [path])).length > 0;
    return isOutsideGit
      ? { rule: 'uncommitted', detail: `${path} is untracked or ignored by git. Use another path.` }
      : undefined;
  }

  /** What the verdict would be now, short of the review. */
  async trial(draft: Draft, policy: Policy, signal = this.ports.signal): Promise<Verdict> {
    const verdict = await this.#hear(draft, policy, false, signal);
    if (!verdict.rejection) this.#passed.set(draft, { own: await draft.tree(), trial: verdict.trial });
    return verdict;
  }

  /** The verdict. An accepted draft becomes one commit on the head. */
  async submit(
    draft: Draft,
    policy: Policy,
    message: (trial: Trial) => string,
    signal = this.ports.signal,
  ): Promise<Decision> {
    // A trial on an earlier head is enough for the review. The head may move again before that is done.
    const passed = this.#passed.get(draft);
    const first: Verdict =
      passed?.own === (await draft.tree()) ? { trial: passed.trial } : await this.#hear(draft, policy, true, signal);
    if (first.rejection) {
      const isConflict = await this.#failsOnlyMerged(draft, first, policy, signal);
      return isConflict ? { rejection: { ...CONFLICT, detail: first.rejection.detail } } : first;
    }
    const objection = await this.#review(first.trial, policy, signal);
    if (objection) return { rejection: objection };

    return this.#oneAtATime(async () => {
      const { trial, rejection } =
        first.trial.head === this.#head.commit ? first : await this.#hear(draft, policy, true, signal);
      if (rejection) return { rejection: { ...CONFLICT, detail: rejection.detail } };
      const commit = await this.ports.repo.commit(trial.tree, [trial.head], this.ports.secrets.redact(message(trial)));
      await this.advance({ commit, tree: trial.tree, run: trial.run });
      return { commit, trial };
    });
  }

  /** Judges commits from an earlier run as one draft, and makes them the head if they pass. */
  async adopt(tip: string, policy: Policy): Promise<Decision> {
    const { repo, signal } = this.ports;
    const head = this.#head;
    const steps = await repo.git(['rev-list', '--no-merges', `${head.commit}..${tip}`]);
    for (const step of steps.split('\n').filter(Boolean)) {
      const rejection = await inspect(
        this.ports,
        this.rules,
        policy,
        head.commit,
        await repo.changes(`${step}^`, step),
      );
      if (rejection) return { rejection };
    }
    const tree = await repo.merge(head.commit, tip);
    if (!tree) return { rejection: CONFLICT };
    const { trial, rejection } = await this.judge.hear({ head, tree, policy, final: true, signal });
    if (rejection) return { rejection };
    const objection = await this.#review(trial, policy, signal, true);
    if (objection) return { rejection: objection };
    const isAhead = await repo.isAncestor(head.commit, tip);
    const commit = isAhead ? tip : await repo.commit(tree, [head.commit, tip], 'Merge the work of an earlier run');
    await this.advance({ commit, tree, run: trial.run });
    return { commit, trial };
  }

  /** No draft is accepted while `work` runs. */
  whileHeadStands<T>(work: () => Promise<T>): Promise<T> {
    return this.#oneAtATime(work);
  }

  /** Moves the head to a commit that has been judged. */
  async advance(head: Head): Promise<void> {
    this.#head = head;
    this.judge.flakiness.keepOnly(head.tree);
    await this.onAdvance(head.commit);
  }

  /** The host has made the head's commit anew, with the same tree. */
  rename(commit: string): void {
    this.#head = { ...this.#head, commit };
  }

  notes(): Markdown[] {
    const failing = Object.keys(this.ports.config.suite.checks).filter((name) => !this.judge.checks.has(name));
    return [
      this.suite.commands.note,
      this.flaky.size > 0 &&
        md`Flaky, so counted neither for nor against a draft: ${code(someOf([...this.flaky], 20))}.`,
      failing.length > 0 &&
        md`Checks that already failed at the baseline, and so held no draft back: ${code(someOf(failing))}.`,
    ].filter((note) => typeof note === 'object');
  }

  async #hear(draft: Draft, policy: Policy, final: boolean, signal: AbortSignal): Promise<Verdict> {
    const head = this.#head;
    const own = draft.base === head.commit ? undefined : await draft.commit('Draft');
    if (draft.base !== head.commit && !own) return { rejection: { rule: 'empty', detail: '' } };
    const tree = own ? await this.ports.repo.merge(head.commit, own) : await draft.tree();
    return tree ? this.judge.hear({ head, tree, policy, final, signal }) : { rejection: CONFLICT };
  }

  /** Whether a draft breaks tests only together with what was accepted since it was started. */
  async #failsOnlyMerged(
    draft: Draft,
    { trial, rejection }: Verdict,
    policy: Policy,
    signal: AbortSignal,
  ): Promise<boolean> {
    const { repo, scope } = this.ports;
    if (!trial || !draft.base || draft.base === trial.head || !BY_MERGING.has(rejection?.rule)) return false;
    // Its own tree lacks the lock files that go with a changed manifest.
    if (trial.files.some((path) => scope.isManifest(path))) return false;
    const run = await this.suite.run(await draft.tree(), signal);
    const comparison = compareRuns(await this.suite.run(await repo.treeOf(draft.base), signal), run, this.flaky);
    return !judgeRun({ ...trial, run, comparison }, policy, []);
  }

  async #review(
    trial: Trial,
    policy: Policy,
    signal: AbortSignal,
    onlyIfFlagged = false,
  ): Promise<Rejection | undefined> {
    const tests = policy.review?.(trial) ?? [];
    const { report } = this.suite.commands;
    return tests.length > 0 ? review(this.ports, { trial, tests, report, onlyIfFlagged, signal }) : undefined;
  }
}
