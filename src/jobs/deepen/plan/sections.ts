import { locateFrontMatter } from '../../../markdown/front-matter.ts';
import type { Span } from '../../../markdown/lines.ts';
import { sections } from '../../../markdown/read.ts';

/** A plan's files by path, the one that holds the Decision Record first. */
export type Files = ReadonlyMap<string, string>;

/** A heading and its own text, up to the next heading of any rank. Sections never overlap. */
export interface PlanSection extends Span {
  /** From 1, through all the files. Headings repeat, so this is the only name that workers use. */
  id: number;
  path: string;
  /** Empty, with depth 0, for text before the first heading and for a file that is not Markdown. */
  heading: string;
  depth: number;
  /** The headings above it, outermost first. */
  parents: string[];
  text: string;
  /** `text` less its heading. */
  body: string;
}

export const isDiagram = (path: string): boolean => path.endsWith('.mmd');

/** Parsing is slow, and every answer of the writer is held to the same old plan. */
const known = new WeakMap<Files, PlanSection[]>();

export function sectionsOf(files: Files): PlanSection[] {
  const all =
    known.get(files) ??
    [...files].flatMap(([path, text]) => split(path, text)).map((section, i) => ({ ...section, id: i + 1 }));
  known.set(files, all);
  return all;
}

function split(path: string, text: string): Omit<PlanSection, 'id'>[] {
  const top = locateFrontMatter(text)?.end ?? 0;
  const headed = isDiagram(path) ? [] : sections(text);
  // A heading may be indented, and its section starts with the indent.
  const starts = headed.map(
    ({ start }) => start - /[ \t]*$/.exec(text.slice(Math.max(0, start - 3), start))![0].length,
  );
  const opening = text.slice(top, starts[0]);
  const own = headed.map(({ heading, depth, start, bodyStart }, i) => {
    const end = starts[i + 1] ?? text.length;
    const parents = headed.filter((outer) => outer.start < start && outer.end > start).map((outer) => outer.heading);
    const texts = { text: text.slice(starts[i], end), body: text.slice(bodyStart, end) };
    return { path, heading, depth, parents, start: starts[i]!, end, ...texts };
  });
  const span = { start: top, end: top + opening.length };
  const first = { path, heading: '', depth: 0, parents: [], ...span, text: opening, body: opening };
  return opening.trim() ? [first, ...own] : own;
}

/** How a report names a section. */
export function labelOf({ heading, path }: PlanSection, files: Files): string {
  const file = path.slice(path.lastIndexOf('/') + 1);
  if (!heading) return file;
  return files.size > 1 ? `${file}: ${heading}` : heading;
}
