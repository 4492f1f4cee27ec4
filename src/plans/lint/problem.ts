import type { Place } from '../slice/passages.ts';

/** One fault in a plan. `file` is a name such as `shared.md`, and the message says what to do. */
export interface Problem {
  file: string;
  line: number;
  message: string;
}

export function problemAt({ file, line }: Place, message: string): Problem {
  return { file, line, message };
}

/** Of problems with one key, the first. */
export function distinct(problems: readonly Problem[], keyOf: (problem: Problem) => string): Problem[] {
  const seen = new Set<string>();
  return problems.filter((problem) => !seen.has(keyOf(problem)) && seen.add(keyOf(problem)));
}
