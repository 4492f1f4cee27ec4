import { clip, clipMiddle, oneLine } from '../../text/cut.ts';
import { printable } from '../../text/defuse.ts';
import { ReportPaths } from './paths.ts';
import { type Entry, isAbsolute, isSourcePath, type Reading } from './reading.ts';
import type { Results, TestCase } from './results.ts';

const LONGEST_NAME = 500;
const LONGEST_MESSAGE = 20_000;

/** Gives every test and fault its id, and tidies its paths and messages. */
export function identify({ entries, faults }: Reading, root: string | undefined): Results {
  const paths = new ReportPaths(root, absoluteFiles({ entries, faults }));
  const label = (text: string): string => clip(plainLine(paths.inName(text)), LONGEST_NAME);
  const tidy = (text: string): string => text && clipMiddle(printable(paths.inText(text)).trim(), LONGEST_MESSAGE);

  // Thousands of tests share a parent or a file.
  const parentLabel = remembered(label);
  const relative = remembered((file) => paths.relative(file));
  const fullName = ({ parents, name }: Entry): string =>
    [...parents.map(parentLabel), label(name) || '(unnamed)'].filter(Boolean).join(' > ');

  const ids = numberRepeats([...entries.map(fullName), ...faults.map(({ subject }) => label(subject))]);
  const tests = entries.map((entry, index): TestCase => {
    const { name, status, expectedFailure, flaky, placeholder, file, line } = entry;
    const test: TestCase = { id: ids[index] ?? '', name, status, message: tidy(entry.message) };
    if (expectedFailure) test.expectedFailure = true;
    if (flaky) test.flaky = true;
    if (placeholder) test.placeholder = true;
    if (file) test.file = relative(file);
    if (line) test.line = line;
    for (const key of ['expectation', 'request', 'response'] as const) {
      if (entry[key]) test[key] = tidy(entry[key]);
    }
    return test;
  });
  const suiteErrors = faults.map(({ message, file }, index) => ({
    id: ids[entries.length + index] ?? '',
    message: tidy(message),
    ...(file && { file: paths.relative(file) }),
  }));
  return { tests, suiteErrors };
}

function remembered(convert: (text: string) => string): (text: string | undefined) => string {
  const known = new Map<string, string>();
  return (text = '') => {
    const converted = known.get(text) ?? convert(text);
    known.set(text, converted);
    return converted;
  };
}

/** Most names need no work, and there may be 100,000 of them. */
function plainLine(text: string): string {
  return /[^ -~]|^ | $| {2}/.test(text) ? oneLine(printable(text)) : text;
}

function absoluteFiles({ entries, faults }: Reading): Set<string> {
  const files = new Set<string>();
  const add = (text: string | undefined): void => {
    if (text && isAbsolute(text) && !files.has(text) && isSourcePath(text)) files.add(text);
  };
  for (const { parents, name } of entries) [...parents, name].forEach(add);
  for (const { subject } of faults) add(subject);
  return files;
}

/** The second of a name becomes "name [2]". Only namesakes are counted, so no other test can shift it. */
function numberRepeats(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Map<string, number>();
  return names.map((name) => {
    let occurrence = (seen.get(name) ?? 0) + 1;
    while (occurrence > 1 && taken.has(`${name} [${occurrence}]`)) occurrence++;
    seen.set(name, occurrence);
    return occurrence === 1 ? name : `${name} [${occurrence}]`;
  });
}
