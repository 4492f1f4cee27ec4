// Tables are found line by line: the GFM parser's time grows with the square of a table's length.
import { type Line, linesOf, type Span } from './lines.ts';
import { readInline } from './parse.ts';

/** Its span is that of `source`, without the padding. */
export interface Cell extends Span {
  /** The Markdown as written. */
  source: string;
  /** What it says, without markup or escapes. */
  readonly text: string;
  /** The target of its first link. */
  readonly link: string | undefined;
}

/** `end` is before the line break, and `next` is after it. A row may have fewer or more cells than the header. */
export interface Row extends Span {
  cells: Cell[];
  line: number;
  next: number;
}

export interface Table extends Span {
  header: Row;
  rows: Row[];
  line: number;
}

const FENCE = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})/;
const OTHER_BLOCK = /^\s*(?:$|#{1,6}(?:\s|$)|>|```|~~~|<!--|[-*+]\s)/;

/** Every table outside code blocks and comments. A line with no pipe ends a table. */
export function tables(text: string): Table[] {
  const lines = linesOf(text);
  const found: Table[] = [];
  for (let at = 0; at < lines.length; at += 1) {
    const line = lines[at]!;
    const closes = closerOf(line.text);
    if (closes) {
      do at += 1;
      while (at < lines.length && !closes(lines[at]!.text));
    } else if (isRow(line) && isRule(lines[at + 1])) {
      const rows: Row[] = [];
      for (at += 1; isRow(lines[at + 1]); at += 1) rows.push(rowOf(lines[at + 1]!));
      found.push({ header: rowOf(line), rows, line: line.number, start: line.start, end: lines[at]!.end });
    }
  }
  return found;
}

/** For a line that opens a code block or a comment, the test for the line that closes it. */
function closerOf(opening: string): ((line: string) => boolean) | undefined {
  const fence = FENCE.exec(opening)?.[1];
  if (fence) return (line) => line.trim().startsWith(fence) && /^(?:`+|~+)$/.test(line.trim());
  return /^\s*<!--(?!.*-->)/.test(opening) ? (line) => line.includes('-->') : undefined;
}

function isRow(line: Line | undefined): boolean {
  return line !== undefined && line.text.includes('|') && !OTHER_BLOCK.test(line.text);
}

function isRule(line: Line | undefined): boolean {
  if (!line?.text.includes('|') || !line.text.includes('-')) return false;
  return rowOf(line).cells.every((cell) => /^:?-+:?$/.test(cell.source));
}

function rowOf({ text, start, end, next, number }: Line): Row {
  const pipes = [...text.matchAll(/\\[^]|\|/g)].filter(([found]) => found === '|').map(({ index }) => index);
  const cells = [-1, ...pipes].map((pipe, i) => cellOf(text.slice(pipe + 1, pipes[i]), start + pipe + 1));
  if (cells[0]?.source === '') cells.shift();
  if (cells.at(-1)?.source === '') cells.pop();
  return { cells, line: number, start, end, next };
}

function cellOf(padded: string, offset: number): Cell {
  const source = padded.trim();
  const start = offset + (source ? padded.indexOf(source) : Math.min(1, padded.length));
  let inline: ReturnType<typeof readInline> | undefined;
  const read = (): ReturnType<typeof readInline> => (inline ??= readInline(source.replaceAll('\\|', '|')));
  return {
    source,
    start,
    end: start + source.length,
    get text() {
      return read().text;
    },
    get link() {
      return read().link;
    },
  };
}
