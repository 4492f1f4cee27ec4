import { InputError } from '../errors.ts';
import type { CommandResult } from '../repo/checkout/checkout.ts';
import { clipMiddle, tail } from '../text/cut.ts';
import type { Secrets } from '../text/secrets.ts';
import { readReports, type ReportSource } from './reports/read.ts';
import type { Results, SuiteError, TestCase } from './reports/results.ts';

/** One run of the suite on one tree. All its text is redacted. */
export interface SuiteRun extends Results {
  exitCode: number | undefined;
  output: string;
  /** Why the run says nothing about the tests. It then has none. */
  unusable?: { cause: 'timeout' | 'no-report'; detail: string };
  /** The tracked files that the run wrote. */
  touched: string[];
}

/** A failing test, or a failure that belongs to no test. */
export type Failure = Pick<TestCase, 'id' | 'message'> & Partial<TestCase>;

export const EXIT_STATUS = 'exit status';
const BUILD = 'build';
const LONGEST_MESSAGE = 8000;

/** How compilers and interpreters say that a source file is at fault, as opposed to the machine. */
const SOURCE_ERROR =
  /\b(?:Syntax|Indentation|Reference)Error\b|\berror (?:TS|CS)\d+|\berror\[E\d+\]|COMPILATION ERROR|\.(?:java|kt|c|cpp):\d+(?::\d+)?: error|\.go:\d+:\d+: |Transform failed|Cannot find module '(?:\.|(?![^']*node_modules)[^']*' imported from)/;

export function failuresOf({ tests, suiteErrors }: Results): Failure[] {
  return [...suiteErrors, ...tests.filter((test) => test.status === 'failed')];
}

export function isGreen(run: SuiteRun): boolean {
  return !run.unusable && failuresOf(run).length === 0;
}

interface Context {
  root: string;
  secrets: Secrets;
  seconds: number;
}

/** Reads a finished command and its reports. `missing` says what is wrong when there is no report to read. */
export function readRun(
  ran: CommandResult,
  sources: readonly ReportSource[],
  missing: string,
  context: Context,
): SuiteRun {
  const { code: exitCode, output, touched } = ran;
  const base = { exitCode, output, touched, tests: [], suiteErrors: [] };
  const lastWords = tail(output, LONGEST_MESSAGE).trim();
  if (exitCode === undefined) {
    const detail = `it timed out after ${context.seconds} s (suite.timeout-seconds) and was killed`;
    return { ...base, unusable: { cause: 'timeout', detail } };
  }

  const results = sources.length > 0 ? read(sources, context) : missing;
  if (typeof results === 'string' || (results.suiteErrors.length === 0 && !results.tests.some(counts))) {
    if (exitCode !== 0 && SOURCE_ERROR.test(output))
      return { ...base, suiteErrors: [{ id: BUILD, message: lastWords }] };
    const why = typeof results === 'string' ? results : 'its report holds no test that ran';
    return { ...base, unusable: { cause: 'no-report', detail: `it ended with exit status ${exitCode}, and ${why}` } };
  }
  if (exitCode !== 0 && failuresOf(results).length === 0) {
    const message = `The command ended with exit status ${exitCode}, though no test failed.\n${lastWords}`;
    results.suiteErrors.push({ id: EXIT_STATUS, message });
  }
  return { ...base, ...results };
}

/** A file's own entry that passes is no sign that a test ran. */
const counts = (test: TestCase): boolean => test.status === 'failed' || (test.status === 'passed' && !test.placeholder);

function read(sources: readonly ReportSource[], { root, secrets }: Context): Results | string {
  let results: Results;
  try {
    results = readReports(sources, root);
  } catch (error) {
    if (error instanceof InputError) return `no report could be read. ${error.message.replace(/\.$/, '')}`;
    throw error;
  }
  const clean = <T extends TestCase | SuiteError>(item: T): T => {
    if (item.message) item.message = clipMiddle(secrets.redact(item.message), LONGEST_MESSAGE);
    return item;
  };
  return { tests: results.tests.map(clean), suiteErrors: results.suiteErrors.map(clean) };
}
