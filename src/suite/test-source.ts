import type { Draft } from '../repo/draft.ts';
import { GREP } from '../repo/git.ts';
import type { Scope } from '../repo/scope.ts';
import { clip } from '../text/cut.ts';
import { tagged } from '../worker/prompt.ts';
import type { Failure } from './run.ts';

/** A file is shown whole up to this length for each of its tests that is asked about. */
const WHOLE_FILE = 12_000;
const MOST_EXCERPTS = 4;
const LINES = { top: 30, before: 30, after: 60 };
const MOST_FILES = 3;

/** The source of some tests, for a prompt: short files whole, and of a long one its top and the part around each test. */
export async function testSource(draft: Draft, scope: Scope, tests: readonly Failure[]): Promise<string> {
  const byFile = new Map<string, Failure[]>();
  for (const test of tests.slice(0, 10)) {
    const file = await fileOf(draft, scope, test);
    if (file && !scope.hidden(file)) byFile.set(file, [...(byFile.get(file) ?? []), test]);
  }
  const texts = await draft.readAll([...byFile.keys()].slice(0, MOST_FILES));
  return [...texts]
    .map(([path, text]) => tagged('test_source', excerpt(path, text, byFile.get(path)!), { path }))
    .join('\n\n');
}

/** The file that the report names, else the first test file in the stack, else the test file that holds the title. */
async function fileOf(draft: Draft, scope: Scope, test: Failure): Promise<string | undefined> {
  const mentioned =
    `${test.id}\n${test.message}`.replaceAll(`${draft.repo.root}/`, ' ').match(/[\p{L}\p{N}_.@/-]+\.\w+/gu) ?? [];
  const known = [test.file ?? '', ...mentioned].filter((path) => draft.has(path));
  const named = known.find((path) => scope.isTest(path)) ?? (known[0] === test.file ? test.file : undefined);
  if (named) return named;

  const tree = await draft.tree();
  for (const title of titlesOf(test)) {
    const { stdout } = await draft.repo.attempt([...GREP, '-l', '-F', '-e', title, tree]);
    const paths = stdout
      .toString()
      .split('\0')
      .map((found) => found.slice(tree.length + 1));
    const found = paths.find((path) => path && scope.isTest(path));
    if (found) return found;
  }
  return undefined;
}

/** Longest first, since that is the least likely to stand anywhere else. */
function titlesOf({ id, name = '' }: Failure): string[] {
  const titles = [name, ...id.split(' > ')].filter((title) => title.length > 2 && !/[\0\n]/.test(title));
  return [...new Set(titles)].sort((a, b) => b.length - a.length).slice(0, 3);
}

function excerpt(path: string, text: string, tests: readonly Failure[]): string {
  const lines = text.split(/\r?\n/);
  const centres = tests.slice(0, MOST_EXCERPTS).map((test) => lineOf(path, lines, test));
  const isShown = (number: number): boolean =>
    text.length <= WHOLE_FILE * centres.length ||
    number <= LINES.top ||
    centres.some((at) => number >= at - LINES.before && number <= at + LINES.after);
  return lines
    .flatMap((line, i) => {
      if (isShown(i + 1)) return `${i + 1}\t${clip(line, 500)}`;
      return isShown(i) ? '[…]' : [];
    })
    .join('\n');
}

function lineOf(path: string, lines: readonly string[], test: Failure): number {
  const inStack = parseInt(test.message.split(`${path}:`)[1] ?? '');
  const titled = titlesOf(test).map((title) => lines.findIndex((line) => line.includes(title)) + 1);
  return (test.file === path && test.line) || inStack || (titled.find(Boolean) ?? 1);
}
