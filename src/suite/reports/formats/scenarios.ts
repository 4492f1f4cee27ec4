import * as z from 'zod';
import { type Entry, type Fault, joinMessages, type Reading } from '../reading.ts';
import type { TestStatus } from '../results.ts';
import { anyAsText, hasList, jsonFormat, optionalNumber, optionalText } from './json-format.ts';

/** A flag, or the reason for it. */
const mark = z.union([z.boolean(), z.string()]).nullish();
const error = z.union([
  z
    .strictObject({ message: z.string(), stack: z.string().optional() })
    .transform((e) => joinMessages(e.message, e.stack)),
  anyAsText,
]);

const step = z
  .object({
    name: z.string(),
    passed: z.boolean().nullish(),
    skipped: mark,
    expectedFailure: mark,
    expectation: anyAsText,
    request: anyAsText,
    response: anyAsText,
    error: error.optional(),
    file: optionalText,
    line: optionalNumber,
  })
  .refine((test) => typeof test.passed === 'boolean' || test.skipped, { path: ['passed'], error: 'it is missing' });

const shape = z.object({
  scenarios: z.array(z.object({ name: z.string(), file: optionalText, error: error.optional(), tests: z.array(step) })),
});

/** The report of a hand-written integration runner: scenarios of chained tests. */
export const scenarios = jsonFormat({
  name: 'a scenario report',
  matches: (value) => hasList(value, 'scenarios'),
  shape,
  read,
});

function read(report: z.infer<typeof shape>): Reading {
  const faults: Fault[] = [];
  const entries = report.scenarios.flatMap(({ name, file, error: message, tests }) => {
    const steps = tests.map((test) => toEntry(test, name, file));
    if (message && !steps.some(({ status }) => status === 'failed')) faults.push({ subject: name, file, message });
    return steps;
  });
  return { entries, faults };
}

function toEntry(test: z.infer<typeof step>, scenario: string, file: string | undefined): Entry {
  const expectedFailure = Boolean(test.expectedFailure) && !test.passed;
  let status: TestStatus = test.passed ? 'passed' : 'failed';
  if (test.skipped || expectedFailure) status = 'skipped';
  const reason = [test.skipped, test.expectedFailure].find((value) => typeof value === 'string');
  return {
    parents: [scenario],
    name: test.name,
    status,
    message: status === 'passed' ? '' : (test.error ?? reason ?? ''),
    expectedFailure,
    expectation: test.expectation,
    request: test.request,
    response: test.response,
    file: test.file ?? file,
    line: test.line,
  };
}
