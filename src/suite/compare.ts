import type { Results, TestCase } from './reports/results.ts';
import { EXIT_STATUS, type Failure, failuresOf, type SuiteRun } from './run.ts';

/** What changed between two runs, test by test. */
export interface Comparison {
  /** Failed, and now pass. */
  fixed: TestCase[];
  /** Load, hook and build errors that are gone, with the tests behind them now running. */
  cleared: Failure[];
  /** Were not in the earlier report, whether they pass or not. */
  added: TestCase[];
  /** Passed, and now fail. */
  broken: TestCase[];
  vanished: TestCase[];
  /** Ran or failed to load, and are now skipped or expected to fail. */
  silenced: TestCase[];
  /** Load, hook and build errors that were not there. */
  newErrors: Failure[];
  /** Errors that are gone although no test took their place, as when a file exits on import. */
  hollow: Failure[];
}

const realTests = ({ tests }: Results): TestCase[] => tests.filter((test) => !test.placeholder);
const errorsOf = (run: Results): Failure[] =>
  failuresOf(run).filter(({ status, placeholder }) => !status || placeholder);
/** Many reports say where a test is only while it fails. */
const placeOf = ({ file, line }: TestCase): Partial<TestCase> => ({ file, line });
const byId = <T extends { id: string }>(items: readonly T[]): Map<string, T> => new Map(items.map((i) => [i.id, i]));

/** `flaky` tests count neither for nor against. They still may not vanish or be skipped. */
export function compareRuns(before: SuiteRun, after: SuiteRun, flaky: ReadonlySet<string> = new Set()): Comparison {
  const [was, now] = [byId(realTests(before)), byId(realTests(after))];
  const added = [...now.values()].filter(({ id }) => !was.has(id));
  const result: Comparison = {
    fixed: [],
    cleared: [],
    added,
    broken: [],
    vanished: [],
    silenced: [],
    newErrors: [],
    hollow: [],
  };

  for (const old of was.values()) {
    const test = now.get(old.id);
    if (!test) {
      // A test that stopped before its subtests gives way to them, and so does one entry for a skipped group.
      const hasSubtests = old.status === 'failed' && added.some(({ id }) => id.startsWith(`${old.id} > `));
      if (hasSubtests) result.cleared.push(old);
      else if (old.status !== 'skipped' || added.length === 0) result.vanished.push(old);
    } else if (test.status === 'skipped') {
      if (old.status !== 'skipped') result.silenced.push(test);
    } else if (!flaky.has(test.id)) {
      if (old.status === 'failed' && test.status === 'passed') result.fixed.push({ ...placeOf(old), ...test });
      if ((old.status === 'passed' || old.expectedFailure) && test.status === 'failed') result.broken.push(test);
    }
  }

  const [oldErrors, newErrors] = [byId(errorsOf(before)), byId(errorsOf(after))];
  const gone = [...oldErrors.values()].filter(({ id }) => !newErrors.has(id));
  const newlyRun = added.filter(({ status }) => status !== 'skipped');
  for (const error of gone) {
    // A file that skips itself on import is reported under the id that its error had.
    const inItsPlace = after.tests.find(({ id }) => id === error.id);
    if (inItsPlace?.status === 'skipped') result.silenced.push(inItsPlace);
    else result[testsRunBehind(error, after, newlyRun) ? 'cleared' : 'hollow'].push(error);
  }
  // Clearing one error can uncover the next, and a failing test hides why else the command might fail.
  const isUncovered = ({ id }: Failure): boolean =>
    result.cleared.length > 0 || (id === EXIT_STATUS && before.exitCode !== 0);
  result.newErrors = [...newErrors.values()].filter((error) => !oldErrors.has(error.id) && !isUncovered(error));
  return result;
}

function testsRunBehind(error: Failure, after: SuiteRun, newlyRun: readonly TestCase[]): boolean {
  if (after.tests.some((test) => test.placeholder && test.id === error.id && test.status === 'passed')) {
    return newlyRun.length > 0;
  }
  const ran = realTests(after).filter(({ status }) => status !== 'skipped');
  const isTestFile = error.file !== undefined && error.id.includes(error.file) && ran.every(({ file }) => file);
  return isTestFile ? newlyRun.length > 0 || ran.some(({ file }) => file === error.file) : ran.length > 0;
}
