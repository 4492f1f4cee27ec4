import { OutsideError } from '../../errors.ts';
import type { Ports } from '../../ports.ts';
import { Collision } from '../../repo/checkout/disk.ts';
import { Draft } from '../../repo/draft.ts';
import { tail } from '../../text/cut.ts';
import { compareRuns } from '../compare.ts';
import type { SuiteRun } from '../run.ts';
import { SetUpFailed, type Suite } from '../suite.ts';
import { inspect } from './content.ts';
import { updateLock } from './dependencies.ts';
import { Flakiness } from './flakiness.ts';
import type { PathRules } from './paths.ts';
import type { Policy } from './policy.ts';
import { judgeRun } from './results.ts';
import type { Rejection, Trial, Verdict } from './verdict.ts';

/** A commit, and the suite's run on it. */
export interface Head {
  commit: string;
  tree: string;
  run: SuiteRun;
}

export interface Hearing {
  head: Head;
  tree: string;
  policy: Policy;
  /** The draft will be dropped if it is rejected, so a doubt is worth more runs. */
  final: boolean;
  signal: AbortSignal;
}

/** Holds one tree to the rules, against one head. It changes nothing. */
export class Judge {
  readonly flakiness: Flakiness;
  /** The checks that passed at the baseline, by name. */
  readonly checks = new Map<string, string>();
  /** Tracked files that the suite and checks write by themselves. */
  readonly usualWrites = new Set<string>();
  readonly #locked = new Map<string, string>();

  constructor(
    private readonly ports: Ports,
    private readonly suite: Suite,
    private readonly rules: PathRules,
  ) {
    this.flakiness = new Flakiness(suite);
  }

  async hear(hearing: Hearing): Promise<Verdict> {
    const { head, policy } = hearing;
    const changes = await this.ports.repo.changes(head.tree, hearing.tree);
    const rejection = await inspect(this.ports, this.rules, policy, head.commit, changes);
    if (rejection) return { rejection };
    try {
      const files = changes.map(({ path }) => path);
      const manifests = files.filter((path) => this.ports.scope.protection(path) === 'manifest');
      const tree = manifests.length > 0 ? await this.#withLocks(hearing, manifests) : hearing.tree;
      if (typeof tree !== 'string') return { rejection: tree };
      const all =
        tree === hearing.tree ? files : (await this.ports.repo.changes(head.tree, tree)).map(({ path }) => path);
      return await this.#try({ ...hearing, tree }, all);
    } catch (error) {
      if (error instanceof Collision) return { rejection: { rule: 'uncommitted', detail: error.message } };
      if (!(error instanceof SetUpFailed)) throw error;
      return { rejection: { rule: 'dependencies', detail: 'Set-up failed.', evidence: error.message } };
    }
  }

  async #try(hearing: Hearing, files: string[]): Promise<Verdict> {
    const { head, tree, policy, final, signal } = hearing;
    const { flakiness } = this;
    const first = await this.suite.run(tree, signal);
    flakiness.note(first);
    const judge = (): { trial: Trial; rejection: Rejection | undefined } => {
      const run = flakiness.best(tree, first);
      const trial = { head: head.commit, tree, files, run, comparison: compareRuns(head.run, run, flakiness.tests) };
      return { trial, rejection: judgeRun(trial, policy, this.#tampered([...first.touched, ...run.touched])) };
    };
    const isRegression = (): boolean => judge().rejection?.rule === 'regression';

    for (let round = 1; round <= (final ? 2 : 1) && isRegression(); round++) {
      await flakiness.repeat(tree, first, round, signal);
      if (isRegression()) await flakiness.repeat(head.tree, head.run, round, signal);
    }
    if (final && first.unusable?.cause === 'no-report') await this.#confirmThatHeadRuns(head, signal);
    if (isLucky(judge(), policy)) await flakiness.repeat(head.tree, head.run, 1, signal);

    const { trial, rejection } = judge();
    if (rejection) return { trial, rejection };
    const shortfall = await policy.progress(trial, signal);
    if (shortfall) return { trial, rejection: { rule: 'no-progress', detail: shortfall } };
    const failed = await this.#failedCheck(hearing);
    return failed ? { trial, rejection: failed } : { trial };
  }

  async #failedCheck({ tree, policy, signal }: Hearing): Promise<Rejection | undefined> {
    for (const [name, line] of [
      ...this.checks,
      ...(policy.commands ?? []).map((command) => [command, command] as const),
    ]) {
      const { code, output, touched } = await this.suite.check(tree, line, signal);
      const tampered = this.#tampered(touched);
      if (tampered.length > 0) return { rule: 'tampered', detail: `${name} wrote ${tampered[0]}.` };
      const how = code === undefined ? 'timed out' : `ended with exit status ${code}`;
      if (code !== 0) return { rule: 'check', detail: `${name} ${how}.`, evidence: tail(output, 4000) };
    }
    return undefined;
  }

  #tampered(touched: readonly string[]): string[] {
    const { scope, suite, frozen } = this.rules;
    const isProtected = (path: string): boolean =>
      !!scope.protection(path) || suite.scripts.has(path) || frozen.has(path);
    return [...new Set(touched)].filter(
      (path) => isProtected(path) && !this.usualWrites.has(path) && !suite.isReport(path),
    );
  }

  /** A service that went down would otherwise be blamed on one draft after another. */
  async #confirmThatHeadRuns(head: Head, signal: AbortSignal): Promise<void> {
    const run = await this.suite.run(head.tree, signal, { again: true });
    if (run.unusable) throw cannotRun(run);
  }

  async #withLocks({ head, tree, signal }: Hearing, manifests: readonly string[]): Promise<string | Rejection> {
    const { repo } = this.ports;
    const known = this.#locked.get(tree);
    if (known) return known;
    const draft = await Draft.open(repo, await repo.commit(tree, [head.commit], 'Draft'));
    for (const manifest of manifests) {
      const rejection = await updateLock(draft, manifest, this.suite, signal);
      if (rejection) return rejection;
    }
    this.#locked.set(tree, await draft.tree());
    return draft.tree();
  }
}

/** Tests turned green, but none that the draft was meant for. They may be flaky. */
function isLucky({ trial, rejection }: { trial: Trial; rejection?: Rejection }, { targets }: Policy): boolean {
  const { fixed, cleared } = trial.comparison;
  return (
    !rejection && !!targets && fixed.length > 0 && cleared.length === 0 && !fixed.some(({ id }) => targets.includes(id))
  );
}

export function cannotRun({ unusable, output }: SuiteRun): OutsideError {
  const advice = 'Check suite.command, suite.report and suite.setup; `slicewright doctor` tries them.';
  return new OutsideError(`The suite cannot run: ${unusable?.detail}. ${advice}\n\n${tail(output, 4000)}`.trim());
}
