import type { SuiteRun } from '../run.ts';
import type { Suite } from '../suite.ts';

/** Finds flaky tests: those that both pass and fail on one tree. */
export class Flakiness {
  readonly tests = new Set<string>();
  /** The runs of each tree that was run again, its first among them. */
  readonly #runs = new Map<string, SuiteRun[]>();

  constructor(private readonly suite: Suite) {}

  /** Notes the tests that the runner itself had to try twice. */
  note(run: SuiteRun): void {
    for (const test of run.tests) if (test.flaky) this.tests.add(test.id);
  }

  /** Sees to it that a tree has been run `times` more than its first run. */
  async repeat(tree: string, first: SuiteRun, times: number, signal: AbortSignal): Promise<void> {
    const runs = this.#runs.get(tree) ?? [first];
    this.#runs.set(tree, runs);
    while (runs.length <= times) {
      const run = await this.suite.run(tree, signal, { again: true });
      runs.push(run);
      const statuses = new Map(first.tests.map(({ id, status }) => [id, status]));
      for (const { id, status } of run.tests) {
        const pair = [status, statuses.get(id)];
        if (pair.includes('passed') && pair.includes('failed')) this.tests.add(id);
      }
    }
  }

  /** Of a tree's runs, the one in which the most tests passed. */
  best(tree: string, first: SuiteRun): SuiteRun {
    const passed = (run: SuiteRun): number => run.tests.filter(({ status }) => status === 'passed').length;
    return (this.#runs.get(tree) ?? []).reduce((best, run) => (passed(run) > passed(best) ? run : best), first);
  }

  /** Lets go of the runs of all other trees. */
  keepOnly(tree: string): void {
    for (const other of this.#runs.keys()) if (other !== tree) this.#runs.delete(other);
  }
}
