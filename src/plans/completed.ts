// COMPLETED.md, which says what a slice delivered, and the counts of stories that it and the index hold.
import { writeFrontMatter } from '../markdown/front-matter.ts';
import { applyEdits, blankOut, lineEnd, linesOf, type Span } from '../markdown/lines.ts';
import { parse, sections, spanOf } from '../markdown/read.ts';
import { type Markdown, md } from '../markdown/write.ts';

export const DELIVERED = 'What Users Can Now Do';
const DELIVERED_HEADING = /what\s+users\s+can\s+(?:now\s+)?do/i;

export interface StoryCounts {
  complete: number;
  deferred: number;
}

/** What follows a description in the index. */
export function countsText({ complete, deferred }: StoryCounts): string {
  return `(${complete}/${complete + deferred} stories complete${deferred > 0 ? `, ${deferred} deferred` : ''})`;
}

export function withoutCounts(description: string): string {
  return description.replace(/\s*\(\d+\/\d+ stories complete(?:, \d+ deferred)?\)/g, '');
}

export function newCompleted(name: string, counts: StoryCounts, body = '', more: object = {}): string {
  const data = {
    slice: name,
    ...more,
    stories_total: counts.complete + counts.deferred,
    stories_completed: counts.complete,
    stories_deferred: counts.deferred,
  };
  return writeFrontMatter(data, `${md`# Completed: ${name}`.source}\n${body && `\n${body}\n`}`);
}

const NOUN = '(?:stor(?:y|ies)|session[ _-]plans?|sessions?)';
const DONE = '(?:complete|completed|delivered|done|retired|shipped)';
const RATIO = '\\d+ ?(?:/|of) ?\\d+';
const KEY = `(?:(?:total|${DONE})[ _-])?${NOUN}(?:[ _-](?:total|count|${DONE}))?`;
/** Counts as people write them: `stories_total: 4`, `**Stories:** 3/4`, `3 of 4 stories`, `(2 session plans)`. */
const COUNT = new RegExp(
  [
    `(?<=(?:^|[(|·] ?|^[-*>] )[*_]{0,2}${KEY}[*_]{0,2}:[*_]{0,2} {0,9}["']?)(?:${RATIO}|\\d+)\\b(?! deferred|-)`,
    `\\b${RATIO}(?= ${NOUN}\\b(?! deferred))`,
    `(?<=\\()\\d+(?= ${NOUN}[),;])`,
    `\\b\\d+(?= ${NOUN} ${DONE}\\b)`,
  ]
    .map((pattern) => `(?=\\d)${pattern}`)
    .join('|'),
  'gim',
);

/** Raises the counts of what is complete and of the total. A count of what is deferred stays. */
export function raiseCounts(text: string, by: number): string {
  return text.replace(COUNT, (count) => count.replace(/\d+/g, (digits) => String(Number(digits) + by)));
}

/** Adds lines under "What Users Can Now Do", and raises the counts above that heading by as many. */
export function addDelivered(old: string, lines: readonly Markdown[]): string {
  if (lines.length === 0) return old;
  const eol = lineEnd(old);
  const own = deliveredSpan(old);
  if (!own) return addDelivered(`${old.replace(/\r?\n$/, '')}${eol}${eol}## ${DELIVERED}${eol}`, lines);

  const body = old.slice(own.start, own.end);
  const list = parse(thinned(body)).children.findLast((block) => block.type === 'list' && !block.ordered);
  const bullet = list ? body.charAt(spanOf(list).start) : '-';
  const lastWord = own.start + body.slice(0, list && spanOf(list).end).trimEnd().length;
  const [restOfLine = '', lineBreak] = /[^\r\n]*(\r\n?|\n)?/.exec(old.slice(lastWord)) ?? [];
  const at = lastWord + restOfLine.length;
  const items = lines.map((line) => `${bullet} ${line.source}${eol}`);
  const added = [lineBreak ? '' : eol, list ? '' : eol, ...items].join('');
  return applyEdits(old, [
    { start: 0, end: own.start, text: raiseCounts(old.slice(0, own.start), lines.length) },
    { start: at, end: at, text: added },
  ]);
}

/** The body of "What Users Can Now Do", up to the next heading of any rank. */
export function deliveredSpan(text: string): Span | undefined {
  const all = sections(thinned(text));
  const at = all.findIndex(({ heading }) => DELIVERED_HEADING.test(heading));
  return at < 0 ? undefined : { start: all[at]!.bodyStart, end: all[at + 1]?.start ?? text.length };
}

/** Blanks the middle of each run of bullets. A domain's list grows for years, and the parser is slow on long ones. */
function thinned(text: string): string {
  const lines = linesOf(text);
  const isBullet = (at: number): boolean => /^[-*+] /.test(lines[at]?.text ?? '');
  const middle = lines.filter((_, at) => isBullet(at - 1) && isBullet(at) && isBullet(at + 1));
  return blankOut(text, middle);
}
