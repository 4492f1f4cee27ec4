import * as z from 'zod';
import { type Entry, type Fault, joinMessages, type Reading } from '../reading.ts';
import type { TestStatus } from '../results.ts';
import { detail, hasList, jsonFormat, optionalNumber, optionalText, statusWord, unknownStatus } from './json-format.ts';

const SKIPPED = new Set(['pending', 'skipped', 'todo', 'disabled']);
const FILE_FAILURE = /Test suite failed to run\b.*/s;

const assertion = z.object({
  title: optionalText,
  fullName: optionalText,
  ancestorTitles: detail(z.array(z.string())),
  status: statusWord,
  failureMessages: detail(z.array(z.string().nullable())),
  location: z.object({ line: z.number() }).nullish().catch(undefined),
  invocations: optionalNumber,
  failing: detail(z.boolean()),
});

const testFile = z.object({
  name: optionalText,
  status: optionalText,
  message: optionalText,
  assertionResults: z.array(assertion).optional(),
  // What Jest hands to reporters, which some write out as it is.
  testFilePath: optionalText,
  failureMessage: optionalText,
  testResults: z.array(assertion).optional(),
});

const shape = z.object({
  testResults: z.array(testFile),
  success: detail(z.boolean()),
  wasInterrupted: detail(z.boolean()),
});

/** `jest --json` and `vitest --reporter=json`. */
export const jest = jsonFormat({
  name: 'Jest or Vitest JSON',
  matches: (value) => hasList(value, 'testResults'),
  shape,
  read,
});

function read(report: z.infer<typeof shape>): Reading {
  const faults: Fault[] = [];
  const entries = report.testResults.flatMap((result) => {
    const file = result.name ?? result.testFilePath;
    const tests = (result.assertionResults ?? result.testResults ?? []).map((test) => toEntry(test, file));
    const said = result.message || result.failureMessage;
    const hasFailed = result.status === 'failed' || result.failureMessage;
    // A hook's failure is listed beside those of tests, or fixing the last of them would seem to cause it.
    const message = tests.some(isFailed)
      ? FILE_FAILURE.exec(said ?? '')?.[0]
      : hasFailed && (said || 'The file failed outside its tests, as in a hook.');
    if (message) faults.push({ subject: file ?? 'Test file', file, message });
    return tests;
  });
  const unexplained = report.success === false && entries.length > 0 && faults.length === 0 && !entries.some(isFailed);
  if (report.wasInterrupted) faults.push({ subject: 'Test run', message: 'The run was interrupted.' });
  else if (unexplained) faults.push({ subject: 'Test run', message: 'The run failed, though none of its tests did.' });
  return { entries, faults };
}

function isFailed(entry: Entry): boolean {
  return entry.status === 'failed';
}

function toEntry(test: z.infer<typeof assertion>, file: string | undefined): Entry {
  const expectedFailure = test.status === 'todo' || (test.failing && test.status === 'passed');
  let status: TestStatus = test.status === 'passed' ? 'passed' : 'failed';
  if (expectedFailure || SKIPPED.has(test.status)) status = 'skipped';
  const message = joinMessages(...(test.failureMessages ?? []).slice(0, 20).map((text) => text ?? ''));
  const oddity = status === 'failed' ? unknownStatus(test.status) : undefined;
  return {
    parents: [file, ...(test.ancestorTitles ?? [])],
    name: (test.ancestorTitles ? test.title : undefined) ?? test.fullName ?? test.title ?? '',
    status,
    message: status === 'passed' ? '' : joinMessages(message, oddity),
    expectedFailure,
    flaky: status === 'passed' && (message !== '' || (test.invocations ?? 1) > 1),
    file,
    line: test.location?.line,
  };
}
