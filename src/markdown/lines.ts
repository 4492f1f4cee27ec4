// Lines and offsets, for edits that leave every other byte of a file alone.

export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

/** `end` is before the line break, and `next` is after it. */
export interface Line extends Span {
  text: string;
  /** From 1. */
  number: number;
  next: number;
}

/** A byte-order mark is not part of the first line. */
export function linesOf(text: string): Line[] {
  return [...text.matchAll(/(^\uFEFF)?([^\r\n]*)(?:\r\n?|\n|$)/g)]
    .filter(([whole]) => whole !== '')
    .map(({ 0: whole, 1: mark = '', 2: line = '', index }, i) => {
      const start = index + mark.length;
      return { text: line, number: i + 1, start, end: start + line.length, next: index + whole.length };
    });
}

/** The line break that a file uses. */
export function lineEnd(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let at = 0;
  const parts = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const kept = text.slice(at, edit.start);
      at = edit.end;
      return kept + edit.text;
    });
  return parts.join('') + text.slice(at);
}

/** The text with some spans turned to spaces, so that offsets and line numbers hold. */
export function blankOut(text: string, spans: readonly Span[]): string {
  const blank = ({ start, end }: Span): Edit => ({ start, end, text: text.slice(start, end).replace(/[^\r\n]/g, ' ') });
  return applyEdits(text, spans.map(blank));
}
