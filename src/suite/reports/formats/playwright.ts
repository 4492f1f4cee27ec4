import * as z from 'zod';
import { type Entry, isAbsolute, joinMessages, type Reading } from '../reading.ts';
import { detail, hasList, jsonFormat, optionalNumber, optionalText } from './json-format.ts';

const STATUS = { expected: 'passed', flaky: 'passed', unexpected: 'failed', skipped: 'skipped' } as const;

const error = z.object({
  message: optionalText,
  stack: optionalText,
  value: optionalText,
  location: detail(z.object({ file: z.string() })),
});

const run = z.object({
  projectName: optionalText,
  status: z.enum(['expected', 'flaky', 'unexpected', 'skipped']),
  expectedStatus: optionalText,
  annotations: detail(z.array(z.object({ description: optionalText }))),
  results: detail(z.array(z.object({ status: optionalText, error: detail(error), errors: detail(z.array(error)) }))),
});

const suite = z.object({
  title: optionalText,
  specs: z
    .array(z.object({ title: z.string(), file: optionalText, line: optionalNumber, tests: z.array(run) }))
    .optional(),
  get suites() {
    return z.array(suite).optional();
  },
});

const shape = z.object({
  config: detail(z.object({ rootDir: optionalText })),
  suites: z.array(suite),
  errors: z.array(error).default([]),
});

/** `playwright test --reporter=json`: one test for each spec and project. */
export const playwright = jsonFormat({
  name: 'Playwright JSON',
  matches: (value) => hasList(value, 'suites') && ('config' in value || 'errors' in value || 'stats' in value),
  shape,
  read,
});

function read(report: z.infer<typeof shape>): Reading {
  const folder = report.config?.rootDir;
  const entries: Entry[] = [];
  const visit = ({ title, specs = [], suites = [] }: z.infer<typeof suite>, above: Entry['parents']): void => {
    const parents = [...above, title];
    for (const { title: name, file, line, tests } of specs) {
      const path = folder && file && !isAbsolute(file) ? `${folder}/${file}` : file;
      for (const test of tests) {
        entries.push({ parents: [test.projectName, ...parents], name, file: path, line, ...outcome(test) });
      }
    }
    for (const inner of suites) visit(inner, parents);
  };
  for (const top of report.suites) visit(top, []);

  const faults = report.errors.map((fault) => ({
    subject: fault.location?.file ?? 'Test run',
    file: fault.location?.file,
    message: describe(fault),
  }));
  return { entries, faults };
}

function outcome(test: z.infer<typeof run>): Pick<Entry, 'status' | 'message' | 'flaky' | 'expectedFailure'> {
  const status = STATUS[test.status];
  const last = test.results?.at(-1);
  if (status === 'failed' || last?.status === 'interrupted') {
    const errors = last?.errors?.length ? last.errors : [last?.error ?? {}];
    const message = errors.map(describe).join('\n').trim();
    return { status: 'failed', message: message || `Expected: ${test.expectedStatus}. Actual: ${last?.status}.` };
  }
  const expectedFailure = test.expectedStatus === 'failed';
  if (status === 'passed' && !expectedFailure) return { status, message: '', flaky: test.status === 'flaky' };
  const reason = test.annotations?.find(({ description }) => description)?.description;
  return { status: 'skipped', message: reason ?? '', expectedFailure };
}

function describe({ message, stack, value }: z.infer<typeof error>): string {
  return joinMessages(message, stack, value);
}
