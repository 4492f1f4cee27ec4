// Reads the mutation-testing report schema, which Stryker and others write.
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { checkShape, findJson } from '../../text/json.ts';
import { reportText } from '../../text/report-text.ts';
import type { Scored } from './crap.ts';
import type { TrackedPaths } from './report-paths.ts';

const STATE = new Map<string, Mutant['state']>([
  ['Killed', 'dead'],
  ['Timeout', 'dead'],
  ['Survived', 'survived'],
  ['NoCoverage', 'not reached'],
]);

const position = z.object({ line: z.number(), column: z.number() });
const mutant = z.object({
  mutatorName: z.string(),
  replacement: z.string().nullish(),
  description: z.string().nullish(),
  status: z.string(),
  location: z.object({ start: position, end: position }),
});
const shape = z.object({
  files: z.record(z.string(), z.object({ source: z.string().optional(), mutants: z.array(mutant) })),
  projectRoot: z.string().optional(),
});

export interface Mutant {
  /** The same in every run on the same source, which the report's own ids are not. */
  key: string;
  path: string;
  line: number;
  mutator: string;
  original: string;
  replacement: string;
  state: 'dead' | 'survived' | 'not reached';
}

/** What one run of the mutation tool found. `untested` is a tool that would not start, as no test loads the files. */
export type Mutation = readonly Mutant[] | 'untested';

/** Mutants that did not compile, crashed the runner or were ignored say nothing of the tests, and are left out. */
export function readMutants(reports: readonly { name: string; bytes: Uint8Array }[], paths: TrackedPaths): Mutant[] {
  return reports.flatMap(({ name, bytes }) => {
    const { files, projectRoot } = parse(name, bytes);
    return Object.entries(files).flatMap(([given, { source = '', mutants }]) => {
      const path = paths.resolve(given, name, projectRoot ? [projectRoot] : []);
      const lines = source.split('\n');
      return path ? mutants.flatMap((found) => toMutant(found, path, lines) ?? []) : [];
    });
  });
}

function parse(name: string, bytes: Uint8Array): z.infer<typeof shape> {
  try {
    const [found] = findJson(reportText(bytes));
    if (!found?.value) throw new InputError('it is not whole JSON. Have the mutation tool write its JSON report.');
    return checkShape(shape, found.value, 'a mutation-testing report');
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot read ${name}: ${error.message}`) : error;
  }
}

function toMutant(found: z.infer<typeof mutant>, path: string, lines: readonly string[]): Mutant | undefined {
  const { start, end } = found.location;
  const state = STATE.get(found.status);
  const replacement = found.replacement ?? found.description ?? '';
  // Lines and columns count from 1, and the end is not included.
  const upToEnd = [...lines.slice(start.line - 1, end.line - 1), lines[end.line - 1]?.slice(0, end.column - 1)];
  const original = upToEnd.join('\n').slice(start.column - 1);
  const key = JSON.stringify([path, start.line, start.column, end.line, end.column, found.mutatorName, replacement]);
  return state && { key, path, line: start.line, mutator: found.mutatorName, original, replacement, state };
}

export function mutantsIn(mutants: readonly Mutant[], { path, line, endLine }: Scored): Mutant[] {
  return mutants.filter((found) => found.path === path && found.line >= line && found.line <= endLine);
}

/** Those that no test reaches come first: killing them is what raises coverage. */
export function survivorsIn(mutants: readonly Mutant[], target: Scored): Mutant[] {
  const own = mutantsIn(mutants, target);
  return [...own.filter(({ state }) => state === 'not reached'), ...own.filter(({ state }) => state === 'survived')];
}

/** How many of a function's mutants were alive in one run and dead in the next. */
export function countKills(before: Mutation, after: Mutation, target: Scored): number {
  const dead = after === 'untested' ? [] : mutantsIn(after, target).filter(({ state }) => state === 'dead');
  if (before === 'untested') return dead.length;
  const alive = new Set(survivorsIn(before, target).map(({ key }) => key));
  return dead.filter(({ key }) => alive.has(key)).length;
}
