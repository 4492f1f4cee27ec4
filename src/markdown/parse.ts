import type { Nodes, Root } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { toString } from 'mdast-util-to-string';
import { gfm } from 'micromark-extension-gfm';
import { locateFrontMatter } from './front-matter.ts';
import { blankOut, type Span } from './lines.ts';

const GFM = { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] };

/** A document's tree, less its front matter. Offsets and lines are those of `text`, byte-order mark included. */
export function parse(text: string): Root {
  const end = locateFrontMatter(text)?.end ?? (text.startsWith('\uFEFF') ? 1 : 0);
  return fromMarkdown(blankOut(text, [{ start: 0, end }]), GFM);
}

/** Every node of one type under `root`, in the document's order. */
export function nodesOf<Type extends Nodes['type']>(root: Nodes, type: Type): Extract<Nodes, { type: Type }>[] {
  const found: Nodes[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === type) found.push(node);
    if ('children' in node) for (const child of node.children.toReversed()) pending.push(child);
  }
  return found as Extract<Nodes, { type: Type }>[];
}

export function spanOf({ position }: Nodes): Span & { line: number } {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0, line: position?.start.line ?? 1 };
}

/** What a node says, without its markup. */
export function textOf(node: Nodes): string {
  return toString(node).trim();
}

const MARKUP = /[\\`*~<&]|\]\(|(?<![a-z\d])_|_(?![a-z\d])/i;
const BARE_LINK = /^\[([^[\]]*)\]\(([^\s()<>\\&]*)\)$/;

/** The words and the first link's target of one line of Markdown. */
export function readInline(source: string): { text: string; link?: string } {
  // Most cells of an index are of these two kinds, and starting the parser for each takes most of a job's time.
  if (!MARKUP.test(source)) return { text: source.trim() };
  const [, label, target] = BARE_LINK.exec(source) ?? [];
  if (label !== undefined && !MARKUP.test(label)) return { text: label.trim(), link: target };
  // As a heading, since no text can turn that into a list, a quotation or a rule.
  const root = fromMarkdown(`# ${source.replace(/[\r\n]+/g, ' ')} #`, source.includes('~~') ? GFM : undefined);
  return { text: textOf(root), link: nodesOf(root, 'link')[0]?.url };
}
