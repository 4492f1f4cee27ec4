import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appendRow, removeRow, setCells } from '../../src/markdown/edit-table.ts';
import { applyEdits, lineEnd } from '../../src/markdown/lines.ts';
import { nodesOf, parse, tables, textOf } from '../../src/markdown/read.ts';

const words = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((some) => some.join(''));
const written = words('a', 'b \\| c', '`x`', '[l](u.md)', 'é😀', '\\\\ d').map((cell) => `w${cell}`);
const hostile = words('a', '|', '\\', '`', '*', '<b>', '[x](y)', '- ', '#', '&amp;', ' z').map((text) => text.trim());

const page = fc
  .record({
    rows: fc.array(fc.array(written, { minLength: 2, maxLength: 3 }), { minLength: 1, maxLength: 4 }),
    eol: fc.constantFrom('\n', '\r\n'),
    pad: fc.constantFrom('', ' ', '   '),
    edge: fc.constantFrom('|', ''),
    before: fc.constantFrom('', '\uFEFF', '# Title\n\nProse | with a pipe.\n\n'),
    after: fc.constantFrom('', '\n', '\n\nMore prose.\n'),
  })
  .map(({ rows, eol, pad, edge, before, after }) => {
    const line = (cells: string[]) => `${edge}${edge && pad}${cells.join(`${pad}|${pad}`)}${pad}${edge}`;
    const lines = [['A', 'B', 'C'], ['---', ':-:', '--:'], ...rows].map(line);
    return `${before}${lines.join('\n')}${after}`.replaceAll('\n', eol);
  });

/** What the real GFM parser sees. */
const seen = (text: string) =>
  nodesOf(parse(text), 'tableRow').map((row) => [0, 1, 2].map((i) => (row.children[i] ? textOf(row.children[i]) : '')));
const check = (property) => fc.assert(property, { seed: 1, numRuns: 100 });

test('tables are read as the GFM parser reads them', () => {
  check(
    fc.property(page, (text) => {
      const [{ header, rows }] = tables(text);
      expect([header, ...rows].map(({ cells }) => [0, 1, 2].map((i) => cells[i]?.text ?? ''))).toEqual(seen(text));
    }),
  );
});

test('setting a cell changes that cell and no other line', () => {
  check(
    fc.property(page, fc.nat(), fc.nat(2), hostile, (text, pick, column, value) => {
      const [{ rows }] = tables(text);
      const at = pick % rows.length;
      const edited = applyEdits(text, setCells(rows[at], [undefined, undefined, undefined].with(column, value)));
      const expected = seen(text);
      expected[at + 1][column] = value.replace(/ +/g, ' ');
      expect(seen(edited)).toEqual(expected);
      expect(edited.startsWith(text.slice(0, rows[at].start)) && edited.endsWith(text.slice(rows[at].end))).toBe(true);
    }),
  );
});

test('adding a row and removing it gives the text back', () => {
  check(
    fc.property(page, hostile, (text, value) => {
      const added = applyEdits(text, [appendRow(tables(text)[0], ['new', value], lineEnd(text))]);
      expect(seen(added)).toEqual([...seen(text), ['new', value.replace(/ +/g, ' '), '']]);
      const removed = applyEdits(added, [removeRow(tables(added)[0].rows.at(-1))]);
      expect(removed).toBe(text.endsWith('\n') ? text : text + lineEnd(text));
    }),
  );
});
