export type TestStatus = 'passed' | 'failed' | 'skipped';

export interface TestCase {
  /** Unique in its run and stable between runs. It never rests on a running number or an absolute path. */
  id: string;
  /** The test's own title, as a runner's name filter takes it. */
  name: string;
  status: TestStatus;
  /** The failure with its stack, or the reason for a skip. Empty when there is none. */
  message: string;
  /** Marked todo, xfail or expectedFailure. Its status is `skipped`. */
  expectedFailure?: boolean;
  /** Failed, then passed on the runner's own rerun. Its status is `passed`. */
  flaky?: boolean;
  /**
   * Not a real test but the runner's entry for a whole file or hook, such as a file that did not load. It goes away
   * when the tests that it stands for can run.
   */
  placeholder?: boolean;
  /** Relative to the repository's root where the report allows it. */
  file?: string;
  line?: number;
  expectation?: string;
  request?: string;
  response?: string;
}

/** A failure that belongs to no test: a build or global set-up error, a bail-out, an unmet plan. */
export interface SuiteError {
  /** Unique in its run, and the same while the same thing fails, whatever the message. */
  id: string;
  message: string;
  file?: string;
}

/** What a report says, in the order that the tests ran. */
export interface Results {
  tests: TestCase[];
  suiteErrors: SuiteError[];
}

export type Counts = Record<TestStatus, number>;

export function countTests(tests: readonly TestCase[]): Counts {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const test of tests) counts[test.status] += 1;
  return counts;
}
