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

/** One text from several, such as a message and a stack. A part that another already holds is left out. */
export function joinMessages(...parts: readonly (string | undefined)[]): string {
  let joined = '';
  for (const part of parts) {
    const text = part?.trim();
    if (!text || joined.includes(text)) continue;
    joined = text.includes(joined) ? text : `${joined}\n${text}`;
  }
  return joined;
}

/** Whether a name is the path of a source file, and not a title such as "loads index.js" or "/api/users". */
export function isSourcePath(name: string): boolean {
  const hasExtension = /\.(?:[cm]?[jt]sx?|py|rb|php|go|rs|java|kt|cs|dll|xml|feature|bats|t)$/.test(name);
  return hasExtension && (isAbsolute(name) || (!/\s/.test(name) && /[/\\]|(?:\b|_)(?:test|spec)(?:\b|_)/.test(name)));
}

/** On any system, since a report may come from another. */
export function isAbsolute(path: string): boolean {
  return /^(?:file:\/|[A-Za-z]:)?[/\\]/.test(path);
}
