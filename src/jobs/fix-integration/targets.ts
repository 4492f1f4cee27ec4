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
  /** Names the failures that are taken to share its cause, and so need only one fixer between them. */
  group: string;
  /** The others of that group. */
  alike: Failure[];
}

/**
 * The earliest failure of each group, the commonest error first. Earliest, since scenarios chain. Failures with one error
 * are one group, unless that error is `mixed`, known to have several causes: then each scenario is a group of its own.
 */
export function rankTargets(failures: readonly Failure[], mixed: ReadonlySet<string>): Target[] {
  const groups = new Map<string, Target>();
  const sizes = new Map<string, number>();
  for (const failure of failures) {
    const error = normalizedError(failure);
    const group = mixed.has(error) ? `${error}\n${scenarioOf(failure)}` : error;
    sizes.set(error, (sizes.get(error) ?? 0) + 1);
    const known = groups.get(group);
    if (known) known.alike.push(failure);
    else groups.set(group, { failure, error, group, alike: [] });
  }
  return [...groups.values()].sort((a, b) => sizes.get(b.error)! - sizes.get(a.error)!);
}

/** What a test is nested in, or else its file. */
function scenarioOf({ id, file = '' }: Failure): string {
  return id.split(' > ').slice(0, -1).join(' > ') || file;
}
