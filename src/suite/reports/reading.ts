import type { TestCase } from './results.ts';

/** A test as its report gives it, before it has an id. */
export interface Entry extends Omit<TestCase, 'id'> {
  /** What the test stands under, outermost first: its file, suites or heading. Blanks are dropped. */
  parents: readonly (string | undefined)[];
}

/** A failure that belongs to no test, before it has an id. */
export interface Fault {
  /** What failed, in words that stay the same while it does: a file, a package, "TAP plan". */
  subject: string;
  message: string;
  file?: string;
}

/** What the reader of one format returns. */
export interface Reading {
  entries: Entry[];
  faults: Fault[];
}

export function merge(readings: readonly Reading[]): Reading {
  return {
    entries: readings.flatMap((reading) => reading.entries),
    faults: readings.flatMap((reading) => reading.faults),
  };
}

/** One text from several, such as a message and a stack that repeats it. What the first says stays on top. */
export function joinMessages(...parts: readonly (string | undefined)[]): string {
  let joined = '';
  for (const part of parts) {
    const text = part?.trim();
    if (!text || joined.includes(text)) continue;
    const at = text.indexOf(joined);
    joined = at >= 0 && !text.slice(0, at).includes('\n') ? text : `${joined}\n${text}`;
  }
  return joined;
}

/** Mocha reports a hook that failed as a test with such a name, whatever the format. */
export const MOCHA_HOOK = /"(?:before|after) (?:all|each)" hook|^Uncaught error outside test suite/;

/** Whether a name is the path of a source file, and not a title such as "loads index.js" or "/api/users". */
export function isSourcePath(name: string): boolean {
  const hasExtension = /\.(?:[cm]?[jt]sx?|py|rb|php|go|rs|java|kt|cs|dll|xml|feature|bats|t)$/.test(name);
  return hasExtension && (isAbsolute(name) || (!/\s/.test(name) && /[/\\]|(?:\b|_)(?:test|spec)(?:\b|_)/.test(name)));
}

/** On any system, since a report may come from another. */
export function isAbsolute(path: string): boolean {
  return /^(?:file:\/|[A-Za-z]:)?[/\\]/.test(path);
}
