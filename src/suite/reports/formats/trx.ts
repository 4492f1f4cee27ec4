import type { XmlElement } from '../../../text/xml.ts';
import { type Entry, type Fault, joinMessages, type Reading } from '../reading.ts';
import type { TestStatus } from '../results.ts';

const PASSED = new Set(['Passed', 'PassedButRunAborted', 'Completed', 'Warning']);
const SKIPPED = new Set(['NotExecuted', 'Inconclusive', 'Pending', 'NotRunnable', 'Skipped']);
const RUN_BROKE = new Set(['Error', 'Aborted', 'Timeout']);

/** Visual Studio's test results, from `dotnet test --logger trx`. */
export function readTrx(run: XmlElement): Reading {
  const classes = new Map<string | undefined, string | undefined>();
  for (const test of run.find('TestDefinitions')?.children() ?? []) {
    // Older files add the assembly and its version after a comma.
    classes.set(test.attribute('id'), test.find('TestMethod')?.attribute('className')?.split(',')[0]);
  }
  const results = run.find('Results')?.children().flatMap(rows) ?? [];
  const entries = results.map((result) => toEntry(result, classes.get(result.attribute('testId'))));
  return { entries, faults: runFaults(run.find('ResultSummary'), entries) };
}

/** A data-driven test holds a result for each row. It counts itself only when it failed and none of them did. */
function rows(result: XmlElement): XmlElement[] {
  const inner = result.find('InnerResults')?.children().flatMap(rows) ?? [];
  const failedAlone = statusOf(result) === 'failed' && !inner.some((row) => statusOf(row) === 'failed');
  return inner.length === 0 || failedAlone ? [...inner, result] : inner;
}

function statusOf(result: XmlElement): TestStatus {
  // The schema's default, which writers leave out.
  const outcome = result.attribute('outcome') ?? 'Error';
  if (PASSED.has(outcome)) return 'passed';
  return SKIPPED.has(outcome) ? 'skipped' : 'failed';
}

function toEntry(result: XmlElement, className: string | undefined): Entry {
  const name = result.attribute('testName') ?? '';
  const status = statusOf(result);
  const parents = className && !name.startsWith(`${className}.`) ? [className] : [];
  if (status === 'passed') return { parents, name, status, message: '' };

  const error = result.find('Output', 'ErrorInfo');
  const stack = error?.find('StackTrace')?.text();
  const [, file, line] = [...(stack ?? '').matchAll(/ in (.{1,500}):line (\d+)/g)].at(-1) ?? [];
  const message = joinMessages(error?.find('Message')?.text(), stack, result.find('Output', 'StdOut')?.text());
  return { parents, name, status, message, file, line: Number(line) || undefined };
}

function runFaults(summary: XmlElement | undefined, entries: readonly Entry[]): Fault[] {
  const outcome = summary?.attribute('outcome') ?? '';
  const errors = (summary?.find('RunInfos')?.children() ?? [])
    .filter((info) => RUN_BROKE.has(info.attribute('outcome') ?? ''))
    .map((info) => info.find('Text')?.text() ?? '')
    // xUnit repeats each failed test here, and the exit code that says that tests failed.
    .filter((text) => !text.endsWith('[FAIL]') && !text.startsWith("Exit code indicates failure: '2'"));
  const unexplained = outcome === 'Failed' && entries.length > 0 && !entries.some(({ status }) => status === 'failed');
  if (errors.length === 0 && !unexplained && !RUN_BROKE.has(outcome)) return [];
  return [{ subject: 'Test run', message: errors.join('\n') || `The run ended with the outcome ${outcome}.` }];
}
