import type { Nodes } from 'mdast';
import { parse, spanOf, textOf } from '../../../markdown/read.ts';
import { type Files, isDiagram } from './sections.ts';

const TITLE = /acceptance|success criteria|exit criteria|definition of done|done when|\bscenarios?\b/i;
const LABEL = new RegExp(String.raw`^(?:\S+ ){0,2}(?:${TITLE.source}|criteria)(?: \w+)?(?::|$)`, 'i');
const SCENARIO = /^(?:AC|SC|TC)-?\d|^(?:[^\n:]{0,30}: *)?(?:Given|Then)\b|^When\b[^]*\bthen\b/;
const BOX = /^\[[ xX]\]\s+/;

interface Criterion {
  /** As written, without its bullet or box. */
  text: string;
  ticked: boolean;
}

/** Parsing is slow, and every answer of the writer is held to the same old plan. */
const known = new WeakMap<Files, Criterion[]>();

/** Checklist items, Given/When/Then lines, and all under a heading or a label such as "Acceptance criteria". */
export function criteriaOf(files: Files): Criterion[] {
  const criteria = known.get(files) ?? [...files].flatMap(([path, text]) => (isDiagram(path) ? [] : find(text)));
  known.set(files, criteria);
  return criteria;
}

function find(text: string): Criterion[] {
  const found: Criterion[] = [];

  const visit = (node: Nodes, counts: boolean, ticked: boolean): void => {
    const { start, end } = spanOf(node);
    if (node.type === 'paragraph' || node.type === 'tableRow' || node.type === 'code') {
      const words = textOf(node);
      const isOwn = node.type === 'paragraph' && (SCENARIO.test(words) || LABEL.test(words));
      if (counts || isOwn) found.push({ text: text.slice(start, end).replace(BOX, ''), ticked });
      return;
    }
    if (node.type === 'heading' || !('children' in node)) return;
    const box = node.type === 'listItem' ? (node.checked ?? undefined) : undefined;
    let titles: number[] = [];
    for (const [i, child] of node.children.entries()) {
      if (child.type === 'heading') {
        titles = titles.filter((depth) => depth < child.depth);
        if (child.depth > 1 && TITLE.test(textOf(child))) titles.push(child.depth);
      }
      const before = node.children[i - 1];
      const isLabelled = child.type !== 'paragraph' && before?.type === 'paragraph' && LABEL.test(textOf(before));
      const isBoxed = i === 0 && box !== undefined;
      visit(child, counts || titles.length > 0 || isLabelled || isBoxed, isBoxed && box);
    }
  };
  visit(parse(text), false, false);
  return found;
}
