import { messageOf } from '../../errors.ts';
import type { ChangedFile, Hunk } from './changes.ts';
import type { FileCoverage, Unit } from './coverage/file-coverage.ts';
import type { Coverage } from './coverage/read.ts';
import { findFunctions, isJavaScript, type Position, type SourceFunction, type Span } from './functions.ts';

export interface Scored {
  path: string;
  name: string;
  line: number;
  endLine: number;
  complexity: number;
  /** From 0 to 1. */
  coverage: number;
  crap: number;
  /** The lines that hold code that no test ran. */
  missed: number[];
}

export interface Unmeasured {
  path: string;
  /** Absent when it is the whole file. */
  name?: string;
  line?: number;
  reason: string;
}

export interface Scores {
  /** The worst first. */
  scored: Scored[];
  unmeasured: Unmeasured[];
}

/** Tells a function from the others of one commit's source, in any round. */
export function keyOf({ path, line, endLine, name }: Scored): string {
  return `${path}:${line}-${endLine} ${name}`;
}

function crap(complexity: number, coverage: number): number {
  // Rounded only enough that an exact 30 is not lost to floating point.
  return Number((complexity ** 2 * (1 - coverage) ** 3 + complexity).toFixed(9));
}

/** Scores every function that a change touched, or says why it cannot. */
export async function scoreFunctions(files: readonly ChangedFile[], coverage: Coverage): Promise<Scores> {
  const results: (Scored | Unmeasured)[][] = [];
  for (const file of files.filter(({ hunks }) => hunks.length > 0)) {
    const report = coverage.get(file.path);
    results.push(isJavaScript(file.path) ? await scoreParsed(file, report) : scoreReported(file, report));
  }
  const all = results.flat();
  return {
    scored: all.filter((result) => 'crap' in result).sort((a, b) => b.crap - a.crap),
    unmeasured: all.filter((result) => 'reason' in result),
  };
}

const NOT_IN_REPORT = 'the coverage report does not have this file: no test loads it, or it is excluded';

async function scoreParsed(file: ChangedFile, report: FileCoverage | undefined): Promise<(Scored | Unmeasured)[]> {
  const { path, source, hunks } = file;
  let functions: SourceFunction[];
  try {
    functions = (await findFunctions(path, source)).filter((found) => hunks.some((hunk) => touches(hunk, found)));
  } catch (error) {
    // Code that is nested too deep overflows the parser's stack.
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    return [{ path, reason: `it does not parse: ${messageOf(error)}` }];
  }
  if (!report) return functions.length > 0 ? [{ path, reason: NOT_IN_REPORT }] : [];

  return functions.map((found) => {
    const { name, complexity, start, end } = found;
    const units = unitsOf(found, report);
    if (units.length === 0)
      return { path, name, line: start.line, reason: 'the coverage report has none of its lines' };
    return score({ path, name, complexity, line: start.line, endLine: end.line }, units);
  });
}

function scoreReported({ path, hunks }: ChangedFile, report: FileCoverage | undefined): (Scored | Unmeasured)[] {
  if (!report) return [{ path, reason: NOT_IN_REPORT }];
  if (report.methods.length === 0)
    return [{ path, reason: 'the coverage report gives no complexity for its functions' }];
  return report.methods.flatMap(({ name, complexity, units }) => {
    const lines = units.map(({ line }) => line).sort((a, b) => a - b);
    const [line = 0, endLine = 0] = [lines[0], lines.at(-1)];
    // A report lists only lines that run, and the signature is usually just above them.
    const touched = hunks.some(({ from, to }) => from <= endLine + 0.5 && to >= line - 1);
    return touched ? [score({ path, name, complexity, line, endLine }, units)] : [];
  });
}

function score(found: Omit<Scored, 'coverage' | 'crap' | 'missed'>, units: readonly Unit[]): Scored {
  const missed = units.filter(({ hits }) => hits === 0).map(({ line }) => line);
  const coverage = (units.length - missed.length) / units.length;
  return { ...found, coverage, crap: crap(found.complexity, coverage), missed: [...new Set(missed)] };
}

/** A change that lies wholly within an inner function belongs to that one. */
function touches({ from, to }: Hunk, { start, end, inner }: SourceFunction): boolean {
  if (to < start.line || from > end.line) return false;
  return !inner.some((span) => from > span.start.line && to < span.end.line);
}

/** The function's own statements or lines, without those of the functions inside it. */
function unitsOf(found: SourceFunction, { units, calls }: FileCoverage): Unit[] {
  const { start, end, inner } = found;
  const onItsLines = units.filter(({ line }) => line >= start.line && line <= end.line);
  const outside = onItsLines.filter((unit) => !inner.some((span) => isInside(unit, span)));
  const own = outside.filter((unit) => unit.column === undefined || isInside(unit, found));
  const called = calls.filter(({ line }) => line === start.line);
  const counted = [own, outside, called].find((some) => some.length > 0) ?? [];
  // The line that defines a function runs when its file loads, though nothing ever calls it.
  return called[0]?.hits === 0 ? counted.map((unit) => ({ ...unit, hits: 0 })) : counted;
}

/** What starts with a function, such as the statement that assigns it, is not inside it. */
function isInside({ line, column }: Unit, { start, end }: Span): boolean {
  if (column === undefined) return line > start.line && line <= end.line;
  const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.column - b.column) < 0;
  return isBefore(start, { line, column }) && isBefore({ line, column }, end);
}
