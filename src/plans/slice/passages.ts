// People write the same thing as a heading, a row, a list item or a sentence. As passages, one reader serves them all.
import { blankOut, linesOf } from '../../markdown/lines.ts';
import { locateFrontMatter } from '../../markdown/front-matter.ts';
import { nodesOf, parse, spanOf, tables } from '../../markdown/read.ts';

export interface Place {
  file: string;
  line: number;
}

/** One line that says something. */
export interface Passage extends Place {
  kind: 'heading' | 'item' | 'row' | 'text' | 'code';
  /** Without list marks, emphasis and link targets. Backticks stay, since they tell a name from a word. */
  text: string;
  /** As written. */
  source: string;
  /** A heading's rank, or the indentation of anything else. */
  depth: number;
  /** The headings above it, less the file's title, then a label such as "Errors:" if it stands under one. */
  context: string[];
  /** The nearest heading above it. */
  heading?: Passage;
  /** A row's cells, each with its column's name in lower case. */
  cells?: { column: string; text: string }[];
  /** The code block that it is in. */
  block?: { line: number; language: string };
  next?: Passage;
}

type Role = Partial<Pick<Passage, 'kind' | 'depth' | 'cells' | 'block'>> | 'skip';

/** The rest of a longer line is not read, which bounds the time that any pattern takes. */
const LONGEST_LINE = 5000;
const LIST_MARK = /^[\s>]*(?:[-*+]|\d+[.)])\s+(?:\[[ xX]\]\s+)?/;
const LABEL = /^\s*(?:\*\*[^*]{1,60}\*\*:?|[\w ()]{1,40}:)\s*$/;
/** What `deepen` writes between these marks is about the plan, and no part of it. */
const DECISION_RECORD = /<!-- slicewright:decision-record -->[^]*?<!-- \/slicewright:decision-record -->/;
const NOTHING = /^[\s>]*(?:(?:[-*_=+]\s*)*|(?:[-*+] +\[ \]|\d\.)\s*)$/;

export function passagesOf(file: string, whole: string): Passage[] {
  const { text, roles } = survey(whole);
  const passages: Passage[] = [];
  const titles = [...roles.values()].filter((role) => role !== 'skip' && role.kind === 'heading' && role.depth === 1);
  let trail: Passage[] = [];
  let label: string[] = [];

  for (const line of linesOf(text)) {
    const role = roles.get(line.number) ?? {};
    const source = line.text.slice(0, LONGEST_LINE);
    if (role === 'skip' || NOTHING.test(source)) continue;
    const { kind = LIST_MARK.test(source) ? 'item' : 'text', depth = source.search(/\S/) } = role;
    if (kind === 'heading') trail = trail.filter((heading) => heading.depth < depth);
    if (kind === 'heading' || (kind === 'text' && LABEL.test(source))) label = [];

    const passage: Passage = {
      ...role,
      file,
      line: line.number,
      kind,
      depth,
      source,
      text: kind === 'code' ? source.trim() : (role.cells?.map((cell) => cell.text).join(' | ') ?? plain(source)),
      context: [...trail.map((heading) => heading.text), ...label],
      heading: trail.at(-1),
    };
    if (passages.length > 0) passages.at(-1)!.next = passage;
    passages.push(passage);
    if (kind === 'heading' && (depth > 1 || titles.length > 1)) trail.push(passage);
    if (kind === 'text' && LABEL.test(source)) label = [passage.text];
  }
  return passages;
}

/**
 * A passage with what stands under it: a heading's section, an item's nested lines, or for other text the lines up to
 * the next heading. Only a heading's runs past a peer.
 */
export function withBelow(top: Passage, isPeer: (other: Passage) => boolean = () => false): Passage[] {
  const holds = (other: Passage): boolean => {
    if (top.kind === 'heading') return other.kind !== 'heading' || other.depth > top.depth;
    if (other.kind === 'heading' || top.kind === 'row' || isPeer(other)) return false;
    return top.kind !== 'item' || other.depth > top.depth;
  };
  const held = [top];
  for (let other = top.next; other && holds(other); other = other.next) held.push(other);
  return held;
}

export function sourceOfAll(passages: readonly Passage[]): string {
  return passages.map(({ source }) => source).join('\n');
}

export function cellOf(passage: Passage, column: RegExp): string | undefined {
  return passage.cells?.find((cell) => column.test(cell.column))?.text;
}

export function isUnder(passage: Passage, heading: RegExp): boolean {
  return passage.context.some((text) => heading.test(text));
}

/** What the Markdown parser knows about each line, and the text without its front matter and comments. */
function survey(given: string): { text: string; roles: Map<number, Role> } {
  const whole = given.replace(DECISION_RECORD, (record) => `(commentary)${record.replace(/[^\r\n]/g, '')}`);
  const roles = new Map<number, Role>();
  const found = tables(whole);
  for (const { header, rows } of found) {
    roles.set(header.line, 'skip').set(header.line + 1, 'skip');
    for (const row of rows) {
      const cells = row.cells.map(({ source }, i) => ({
        column: header.cells[i]?.text.toLowerCase() ?? '',
        text: inline(source.slice(0, LONGEST_LINE)),
      }));
      roles.set(row.line, cells.some((cell) => cell.text) ? { kind: 'row', cells } : 'skip');
    }
  }
  const root = parse(blankOut(whole, found));
  for (const node of nodesOf(root, 'heading')) roles.set(spanOf(node).line, { kind: 'heading', depth: node.depth });
  for (const node of nodesOf(root, 'code')) {
    const { start, line } = spanOf(node);
    // Indented text is nearly always a list that was indented too far.
    if (!/^\s*(?:```|~~~)/.test(whole.slice(start, start + 20))) continue;
    const block = { line, language: node.lang?.toLowerCase() ?? '' };
    const last = line + node.value.split(/\r\n?|\n/).length;
    for (let at = line + 1; at <= last; at++) roles.set(at, { kind: 'code', block });
    roles.set(line, 'skip').set(node.value ? last + 1 : last, 'skip');
  }
  const comments = nodesOf(root, 'html').filter(({ value }) => /^\s*<!--[^]*-->\s*$/.test(value));
  const frontMatter = { start: 0, end: locateFrontMatter(whole)?.end ?? 0 };
  return { text: blankOut(whole, [frontMatter, ...comments.map(spanOf)]), roles };
}

function plain(source: string): string {
  return inline(source.replace(LIST_MARK, '').replace(/^[\s>]*(?:#{1,6}(?:\s+|$))?/, ''));
}

function inline(source: string): string {
  return source
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/\\([^\w\s])/g, '$1')
    .replace(/(?<!\/)\*+|(?<![\w/])_+(?=[A-Za-z])|(?<=[A-Za-z\d:.])_+(?!\w)/g, '')
    .replace(/<br\s*\/?>/gi, '; ')
    .trim();
}
