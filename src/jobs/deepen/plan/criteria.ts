import type { Nodes } from 'mdast';
import { parse, sections, spanOf, textOf } from '../../../markdown/read.ts';

const TITLE = /acceptance|success criteria|exit criteria|definition of done|done when|\bscenarios?\b/i;
const LABEL = new RegExp(String.raw`^(?:\S+ ){0,2}(?:${TITLE.source}|criteria)(?: \w+)?(?::|$)`, 'i');
const SCENARIO = /^(?:AC|SC|TC)-?\d|^(?:[^\n:]{0,30}: *)?(?:Given|Then)\b|^When\b[^]*\bthen\b/;
const BOX = /^\[[ xX]\]\s+/;

export interface Criterion {
  /** As written, without its bullet or box. */
  text: string;
  ticked: boolean;
}

/** Checklist items, Given/When/Then lines, and all under a heading or a label such as "Acceptance criteria". */
export function criteriaOf(text: string): Criterion[] {
  const titled = sections(text).filter(({ heading, depth }) => depth > 1 && TITLE.test(heading));
  const found: Criterion[] = [];

  const visit = (node: Nodes, counts: boolean, ticked: boolean): void => {
    const { start, end } = spanOf(node);
    const isUnderTitle = titled.some((section) => section.start < start && start < section.end);
    if (node.type === 'paragraph' || node.type === 'tableRow' || node.type === 'code') {
      const words = textOf(node);
      const isOwn = node.type === 'paragraph' && (SCENARIO.test(words) || LABEL.test(words));
      if (counts || isUnderTitle || isOwn) found.push({ text: text.slice(start, end).replace(BOX, ''), ticked });
      return;
    }
    if (node.type === 'heading' || !('children' in node)) return;
    const box = node.type === 'listItem' ? (node.checked ?? undefined) : undefined;
    for (const [i, child] of node.children.entries()) {
      const before = node.children[i - 1];
      const isLabelled = child.type !== 'paragraph' && before?.type === 'paragraph' && LABEL.test(textOf(before));
      const isBoxed = i === 0 && box !== undefined;
      visit(child, counts || isLabelled || isBoxed, isBoxed && box);
    }
  };
  visit(parse(text), false, false);
  return found;
}
