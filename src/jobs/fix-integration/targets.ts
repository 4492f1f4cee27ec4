import type { Failure } from '../../suite/run.ts';
import { head } from '../../text/cut.ts';

/** A failure's error with what differs from test to test taken out, so that failures of one cause look alike. */
export function normalizedError({ message }: Failure): string {
  const lines = head(message, 2000)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  // A line that ends in a colon only announces what follows.
  const gist = lines.slice(0, lines[0]?.endsWith(':') ? 2 : 1).join(' ');
  return gist
    .replace(/[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\b(?:0x)?[\da-f]{12,}\b/gi, '0')
    .replace(/\b(?![1-5][012]\d\b)\d+(?:\.\d+)?|(?<=[a-z_/:-])\d+/gi, '0')
    .replace(/(?<!reading |property |module |column |table )(['"`])(?:(?!\1).){0,200}\1/g, '""');
}

export interface Target {
  failure: Failure;
  error: string;
  /** The other failures with the same error. */
  alike: Failure[];
}

/** The earliest failure of each group with one error, the largest group first. Earliest, since scenarios chain. */
export function rankTargets(failures: readonly Failure[]): Target[] {
  const groups = new Map<string, Target>();
  for (const failure of failures) {
    const error = normalizedError(failure);
    const group = groups.get(error);
    if (group) group.alike.push(failure);
    else groups.set(error, { failure, error, alike: [] });
  }
  return [...groups.values()].sort((a, b) => b.alike.length - a.alike.length);
}
