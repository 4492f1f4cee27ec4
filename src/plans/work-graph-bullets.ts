// The form of work graph that people write: a heading for each node, and under it a bullet for each field.
import type { Heading, ListItem } from 'mdast';
import { lineEnd, type Span } from '../markdown/lines.ts';
import { parse, spanOf, textOf } from '../markdown/read.ts';
import { fieldName, type WrittenNode } from './work-graph-node.ts';

/** Its span is that of the value. Values are read from the source, since Markdown takes a glob's stars for emphasis. */
interface Bullet extends Span {
  name: string;
  /** The indent and the marker, as in `- `. */
  marker: string;
}

const FIELD = /^((?:[-*+]|\d+[.)])\s+)[*_`]*([a-z](?:[\w -]*?[a-z\d])?)(?:([*_`]+)\s*:|\s*:(?:[*_`]+(?=\s|$))?)/i;
const HEADING = /^(?:(?:node|task|step)\b[\s:#]+)?(.+?)(?:(?::|\.\s|\s[–—-]\s|[–—])\s*(.*))?$/i;
const OF_THE_SLICE = /^(?:overview|summary|status|progress|notes|metadata|slice|about)$/i;
const LISTS = ['depends_on', 'writes', 'validate_cmds', 'acceptance_tests'];

export function bulletNodes(text: string): WrittenNode[] {
  const groups: { heading: Heading; bullets: Bullet[] }[] = [];
  for (const block of parse(text).children) {
    if (block.type === 'heading') groups.push({ heading: block, bullets: [] });
    if (block.type === 'list') groups.at(-1)?.bullets.push(...block.children.flatMap((item) => bulletOf(text, item)));
  }
  const withStatus = groups
    .filter(({ bullets }) => bullets.some(({ name }) => name === 'status'))
    .map(({ heading }) => heading.depth);
  return groups.flatMap(({ heading, bullets }) => {
    const named = nameOf(textOf(heading));
    const values = bullets.map(({ name, start, end }): [string, unknown] => [
      name,
      valueOf(name, text.slice(start, end)),
    ]);
    const has = (...names: string[]): boolean => bullets.some(({ name }) => names.includes(name));
    // A status alone may be that of the whole slice.
    const isOneOfMany = /\d/.test(named.id) || withStatus.filter((depth) => depth === heading.depth).length > 1;
    const isNode =
      has('id', 'depends_on', 'writes') ||
      (has('status') && heading.depth > 1 && isOneOfMany && !OF_THE_SLICE.test(named.id));
    if (!isNode) return [];

    const set: WrittenNode['set'] = (name, value) => {
      const old = bullets.findLast((bullet) => bullet.name === fieldName(name));
      if (old) return { start: old.start, end: old.end, text: ` ${written(value)}` };
      const { end, marker } = bullets.at(-1)!;
      return { start: end, end, text: `${lineEnd(text)}${marker}${name}: ${written(value)}` };
    };
    return [{ fields: { ...named, ...Object.fromEntries(values) }, set }];
  });
}

/** From `N1: Title`, `Node api — Title`, `1. Title`, `WG-1 Title` or a bare id. */
function nameOf(heading: string): { id: string; title: string } {
  const [, first = heading, title] = HEADING.exec(heading) ?? [];
  const [, id = first, rest] = /^\[?(\S*\d\w*)[\])]?\s+(.+)/.exec(first) ?? [];
  return { id, title: [rest, title].filter(Boolean).join(': ') || heading };
}

function bulletOf(text: string, item: ListItem): Bullet[] {
  const { start, end } = spanOf(item);
  const source = text.slice(start, end).trimEnd();
  const [label, marker, name] = FIELD.exec(source) ?? [];
  if (!label || !marker || !name) return [];
  const indent = ' '.repeat((item.position?.start.column ?? 1) - 1);
  return [{ name: fieldName(name), marker: indent + marker, start: start + label.length, end: start + source.length }];
}

function valueOf(name: string, source: string): unknown {
  const lines = source
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line && !/^(?:```|~~~)[\w-]*$/.test(line));
  if (/^[ \t]*[\r\n]\s*(?:[-*+]|\d+[.)])\s/.test(source)) {
    const items = lines.join('\n').split(/^(?:[-*+]|\d+[.)])\s+(?:\[[ xX]\]\s+)?/m);
    return items.slice(1).flatMap((item) => codeIn(name, item) ?? unquoted(item.replace(/\s*\n\s*/g, ' ').trim()));
  }
  const text = lines.join('\n');
  const inner = /^`([^`]*)`$/.exec(text)?.[1] ?? text;
  try {
    if (/^["[{]/.test(inner)) return JSON.parse(inner);
  } catch {
    // Not JSON, so it is read as people's words.
  }
  const bracketed = LISTS.includes(name) ? /^\[(\S.*\S|\S)\]$/s.exec(inner)?.[1] : undefined;
  return codeIn(name, bracketed ?? text) ?? bracketed?.split(/,(?![^{]*\})/).map(unquoted) ?? inner;
}

/** In a list of ids, globs or commands, the code spans are the items and the words around them are remarks. */
function codeIn(name: string, text: string): string[] | undefined {
  if (!LISTS.includes(name) || !text.startsWith('`')) return undefined;
  return [...text.matchAll(/`([^`]+)`/g)].map((match) => match[1]!).filter((item) => item !== '[]');
}

function unquoted(item: string): string {
  return item.trim().replace(/^(["'`])((?:(?!\1).)*)\1$/, '$2');
}

/** Anything but a plain word goes in as JSON in a code span, where it stays text and is read back exactly. */
function written(value: unknown): string {
  if (typeof value === 'string' && /^[a-z]\w*$/i.test(value)) return value;
  return `\`${JSON.stringify(value ?? '').replaceAll('`', '\\u0060')}\``;
}
