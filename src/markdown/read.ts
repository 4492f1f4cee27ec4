// Reading Markdown. Offsets index the text as given, and lines count from 1.
import { blankOut, type Span } from './lines.ts';
import { parse, spanOf, textOf } from './parse.ts';
import { tables } from './tables.ts';

export { nodesOf, parse, readInline, spanOf, textOf } from './parse.ts';
export { type Cell, type Row, type Table, tables } from './tables.ts';

/** From its heading to the next heading of the same or a higher rank, so that it holds its subsections. */
export interface Section extends Span {
  /** The heading's words, without markup. */
  heading: string;
  depth: number;
  line: number;
  /** The offset just past the heading, before its line break. */
  bodyStart: number;
  /** The text from `bodyStart` to `end`. */
  body: string;
}

/** Every section, in the document's order. A heading in a code block, a quotation or front matter starts none. */
export function sections(text: string): Section[] {
  const headings = parse(blankOut(text, tables(text))).children.filter((node) => node.type === 'heading');
  const found = headings.map((node) => {
    const { start, end, line } = spanOf(node);
    return { heading: textOf(node), depth: node.depth, line, start, bodyStart: end, end: text.length };
  });
  const open: typeof found = [];
  for (const section of found) {
    while ((open.at(-1)?.depth ?? 0) >= section.depth) open.pop()!.end = section.start;
    open.push(section);
  }
  return found.map((section) => ({ ...section, body: text.slice(section.bodyStart, section.end) }));
}
