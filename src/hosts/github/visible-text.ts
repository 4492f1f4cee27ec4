// An issue can hold words that a maintainer never sees on the page, and that a model would read all the same.
import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { printable } from '../../text/defuse.ts';

const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\ufff9-\ufffb]/gu;
const ENTITY = /&#(?:x([\da-f]{1,6})|(\d{1,7}));/gi;
const LAST_CODE_POINT = 0x10ffff;
const UNSHOWN_HTML = /<\?[^>]*>|<!(?!--)[^>]*>|\s(?!href\b|src\b)[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*')/gi;
/** Emphasis hides nothing, and is the slowest part of Markdown to parse. */
const UNUSED_SYNTAX = { disable: { null: ['attention'] } };

interface Span {
  start: number;
  end: number;
}

export function withoutInvisibles(text: string): string {
  return printable(text)
    .replace(ENTITY, (entity, hex: string | undefined, decimal: string) => {
      const point = hex ? Number.parseInt(hex, 16) : Number(decimal);
      return point <= LAST_CODE_POINT && String.fromCodePoint(point).search(INVISIBLE) === 0 ? '' : entity;
    })
    .replace(INVISIBLE, '');
}

/** Markdown less its HTML comments, invisible characters, unused link definitions, alt texts and titles. Code stays whole. */
export function visibleText(markdown: string): string {
  // Parsed as GitHub saw it: taking an invisible character out first could make a code fence out of plain text.
  const text = markdown.replace(/\r\n?/g, '\n').replace(/^\ufeff/, ' ');
  const nodes = flatten(fromMarkdown(text, { extensions: [UNUSED_SYNTAX] }));
  const used = new Set(nodes.flatMap((node) => ('referenceType' in node ? [node.identifier] : [])));
  const hidden = [...commentsIn(text, nodes), ...nodes.flatMap((node) => unshownIn(node, text, used))];

  let shown = '';
  let at = 0;
  for (const { start, end } of hidden.sort((a, b) => a.start - b.start)) {
    shown += text.slice(at, Math.max(at, start));
    at = Math.max(at, end);
  }
  return withoutInvisibles(shown + text.slice(at)).trim();
}

function flatten(root: Nodes): Nodes[] {
  const nodes = [root];
  for (const node of nodes) if ('children' in node) for (const child of node.children) nodes.push(child);
  return nodes;
}

function spanOf({ position }: Nodes): Span {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 };
}

function commentsIn(text: string, nodes: readonly Nodes[]): Span[] {
  const kinds = new Array<string>(text.length);
  for (const node of nodes) if ('value' in node) kinds.fill(node.type, spanOf(node).start, spanOf(node).end);
  const spans: Span[] = [];
  for (let start = text.indexOf('<!--'); start >= 0;) {
    const close = text.indexOf('-->', start + 2);
    const isCode = kinds[start] === 'code' || kinds[start] === 'inlineCode';
    // Left open, a comment hides all that follows only where it counts as HTML.
    const hides = !isCode && (close >= 0 || kinds[start] === 'html');
    const end = close < 0 ? text.length : close + '-->'.length;
    if (hides) spans.push({ start, end });
    start = text.indexOf('<!--', hides ? end : start + 1);
  }
  return spans;
}

function unshownIn(node: Nodes, text: string, used: ReadonlySet<string>): Span[] {
  const { start, end } = spanOf(node);
  const matches = (pattern: RegExp): Span[] =>
    [...text.slice(start, end).matchAll(pattern)].map(({ index, 0: found }) => {
      return { start: start + index, end: start + index + found.length };
    });
  if (node.type === 'html') return matches(UNSHOWN_HTML);
  if (node.type === 'definition' && !used.has(node.identifier)) return [{ start, end }];
  const alt = 'alt' in node && node.alt ? matches(/(?<=^!\[)[^]*(?=\][([])/g) : [];
  const title =
    'title' in node && node.title ? matches(/\s(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\([^()]*\))(?=\s*\)?$)/g) : [];
  return [...alt, ...title];
}
