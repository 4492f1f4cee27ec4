import * as z from 'zod';
import { type Entry, joinMessages } from '../reading.ts';
import type { TestStatus } from '../results.ts';
import { detail, hasList, jsonFormat, optionalNumber, optionalText, statusWord, unknownStatus } from './json-format.ts';

const STATUS = new Map<string, TestStatus>([
  ['passed', 'passed'],
  ['skipped', 'skipped'],
  ['pending', 'skipped'],
  ['other', 'skipped'],
]);

const ctrfTest = z.object({
  name: z.string(),
  status: statusWord,
  rawStatus: optionalText,
  suite: detail(z.union([z.string(), z.array(z.string())])),
  message: optionalText,
  trace: optionalText,
  filePath: optionalText,
  line: optionalNumber,
  browser: optionalText,
  device: optionalText,
  flaky: detail(z.boolean()),
});

/** The Common Test Report Format. */
export const ctrf = jsonFormat({
  name: 'CTRF',
  matches: (value) => value.reportFormat === 'CTRF' || hasList(value.results, 'tests'),
  shape: z.object({ results: z.object({ tests: z.array(ctrfTest) }) }),
  read: (report) => ({ entries: report.results.tests.map(toEntry), faults: [] }),
});

function toEntry(test: z.infer<typeof ctrfTest>): Entry {
  const status = STATUS.get(test.status) ?? 'failed';
  const oddity = status === 'failed' ? unknownStatus(test.status) : undefined;
  const suites = [test.suite ?? []].flat();
  const suiteNamesFile = suites[0] && test.filePath?.endsWith(suites[0].split(' > ')[0] ?? '');
  return {
    parents: [test.browser, test.device, suiteNamesFile ? undefined : test.filePath, ...suites],
    name: test.name,
    status,
    message: status === 'passed' ? '' : joinMessages(test.message, test.trace, oddity),
    expectedFailure: status === 'skipped' && /todo|xfail/i.test(test.rawStatus ?? ''),
    flaky: status === 'passed' && test.flaky,
    file: test.filePath,
    line: test.line,
  };
}
