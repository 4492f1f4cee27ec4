import * as z from 'zod';
import { type Entry, joinMessages, MOCHA_HOOK, type Reading } from '../reading.ts';
import type { TestStatus } from '../results.ts';
import { anyAsText, detail, hasList, jsonFormat, optionalNumber, optionalText } from './json-format.ts';

const mochaTest = z.object({
  title: z.string(),
  fullTitle: optionalText,
  file: optionalText,
  speed: optionalText,
  currentRetry: optionalNumber,
  err: detail(z.object({ message: anyAsText, stack: optionalText, expected: anyAsText, actual: anyAsText })),
});
type MochaTest = z.infer<typeof mochaTest>;

const list = z.array(mochaTest).default([]);
const shape = z.object({ tests: list, pending: list, failures: list });

/** `mocha --reporter json`. */
export const mocha = jsonFormat({
  name: 'Mocha JSON',
  matches: (value) => 'stats' in value && hasList(value, 'tests'),
  shape,
  read,
});

/** `tests` has the order but no status, and lacks failed hooks. The other lists say which test is which. */
function read(report: z.infer<typeof shape>): Reading {
  const pending = new Tally(report.pending);
  const failures = new Tally(report.failures);
  const listedFailures = new Tally(report.tests.filter(hasError));
  const statusOf = (test: MochaTest): TestStatus => {
    if (hasError(test)) return 'failed';
    // Only a test that passed has a speed, which tells it from a namesake that did not.
    if (test.speed) return 'passed';
    if (pending.take(test)) return 'skipped';
    if (listedFailures.has(test) || !failures.take(test)) return 'passed';
    listedFailures.add(test);
    return 'failed';
  };
  const entries = [
    ...report.tests.map((test) => toEntry(test, statusOf(test))),
    ...report.pending.filter((test) => pending.take(test)).map((test) => toEntry(test, 'skipped')),
    ...report.failures.filter((test) => !listedFailures.take(test)).map((test) => toEntry(test, 'failed')),
  ];
  return { entries, faults: [] };
}

function hasError({ err }: MochaTest): boolean {
  return err?.message !== undefined || err?.stack !== undefined;
}

function toEntry({ title, fullTitle = title, file, err, currentRetry }: MochaTest, status: TestStatus): Entry {
  const values = err?.expected === undefined ? '' : `expected: ${err.expected}\nactual: ${err.actual}`;
  return {
    parents: [file, fullTitle.endsWith(title) ? fullTitle.slice(0, fullTitle.length - title.length) : fullTitle],
    name: title,
    status,
    message: joinMessages(err?.message, err?.stack, values),
    flaky: status === 'passed' && Boolean(currentRetry),
    placeholder: MOCHA_HOOK.test(title),
    file,
  };
}

/** A list of tests in which names may repeat. */
class Tally {
  readonly #counts = new Map<string, number>();

  constructor(tests: readonly MochaTest[]) {
    for (const test of tests) this.add(test);
  }

  add(test: MochaTest, amount = 1): void {
    this.#counts.set(keyOf(test), (this.#counts.get(keyOf(test)) ?? 0) + amount);
  }

  has(test: MochaTest): boolean {
    return Boolean(this.#counts.get(keyOf(test)));
  }

  take(test: MochaTest): boolean {
    const found = this.has(test);
    if (found) this.add(test, -1);
    return found;
  }
}

function keyOf(test: MochaTest): string {
  return `${test.file}\n${test.fullTitle ?? test.title}`;
}
