import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { toString } from 'mdast-util-to-string';
import { gfm } from 'micromark-extension-gfm';
import { expect, test } from 'vitest';
import { blocks, code, fence, list, md, table } from '../../src/markdown/write.ts';

const PIECES = [
  '@everyone',
  'Fixes #1',
  '</details>',
  '<!--',
  '![x](/y.png)',
  '&amp;',
  '```',
  '1. ',
  '---',
  'a',
  'b_c',
];
const hostile = fc
  .string({ unit: fc.constantFrom(...PIECES, ...'|`\\*_~#>[]$ \n'), minLength: 1 })
  .filter((text) => text.trim() !== '');

const parse = ({ source }) => fromMarkdown(source, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] });
const typesIn = (node) => [node.type, ...(node.children ?? []).flatMap(typesIn)];
const shown = (text: string) => text.replaceAll('\u2060', '').replace(/\s+/g, ' ').trim();
const check = (holds: (text: string) => void) => fc.assert(fc.property(hostile, holds), { seed: 7, numRuns: 300 });

test('text shows as it was written, with no markup, mention or closing keyword', () =>
  check((text) => {
    const tree = parse(md`${text}`);
    expect(typesIn(tree).filter((type) => type !== 'text')).toEqual(['root', 'paragraph']);
    expect(shown(toString(tree))).toBe(shown(text));
    expect(toString(tree)).not.toMatch(/(?<![a-z0-9])@\w|\bFixes #1/);
  }));

test('nothing breaks out of a cell, an item, inline code or a fence', () =>
  check((text) => {
    const report = blocks(table(['A', 'B'], [[text, code(text)]]), list([text]), fence(text), 'End');
    const [grid, items, ...rest] = parse(report).children;
    expect(grid.children.map((row) => row.children.length)).toEqual([2, 2]);
    expect(typesIn(grid.children[1].children[1])).toEqual(['tableCell', 'inlineCode']);
    expect(typesIn(items)).toEqual(['list', 'listItem', 'paragraph', 'text']);
    expect(rest.map(({ type }) => type)).toEqual(['code', 'paragraph']);
  }));
