import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFrontMatter, setFrontMatter, writeFrontMatter } from '../../src/markdown/front-matter.ts';
import { sections, tables } from '../../src/markdown/read.ts';

const PAGE =
  '\uFEFF---\r\ntitle: x\r\n---\r\n# One\r\n\r\n```md\r\n# Fenced\r\n| a |\r\n| - |\r\n```\r\n## *Two*\r\ntext\r\n# Three\r\n';

test('sections hold their subsections, at the offsets of the text as given', () => {
  const found = sections(PAGE);
  expect(found.map(({ heading, depth, line }) => [heading, depth, line])).toEqual([
    ['One', 1, 4],
    ['Two', 2, 11],
    ['Three', 1, 13],
  ]);
  expect(PAGE.slice(found[1].start, found[1].end)).toBe('## *Two*\r\ntext\r\n');
  expect(found[0].end).toBe(found[2].start);
  expect(sections('\uFEFF# One\n')[0]).toMatchObject({ heading: 'One', bodyStart: 6 });
});

test('a table in a code block or a comment is not a table', () => {
  expect(tables(`${PAGE}<!--\n| a |\n| - |\n-->\n`)).toEqual([]);
});

test('cells give their source, their words and their link', () => {
  const [{ rows }] = tables('a | b\n:-: | -\n**[x](y%20z.md)** | `p \\| q` &amp; r\nProse.\n');
  expect(rows.map(({ cells }) => cells.map(({ text, link }) => [text, link]))).toEqual([
    [
      ['x', 'y%20z.md'],
      ['p | q & r', undefined],
    ],
  ]);
});

test('one bad entry of front matter does not cost the others', () => {
  const { data, error, body } = readFrontMatter('---\ntitle: Fix: the thing\ntags:\n- a\nparent: billing\n---\nBody');
  expect(data).toEqual({ title: 'Fix: the thing', tags: ['a'], parent: 'billing' });
  expect(error).toMatch(/line 2/);
  expect(body).toBe('Body');
  expect(readFrontMatter('---\nJust prose\n---\n').end).toBe(0);
});

test.each(['\n', '\r\n', '\r'])('front matter is read and set where lines end in %j', (eol) => {
  const text = '\n---\nscore: 1\n\n# why\ntags:\n  - a\n---\nBody'.replaceAll('\n', eol);
  expect(readFrontMatter(text)).toEqual({ data: { score: 1, tags: ['a'] }, body: 'Body', end: text.length - 4 });
  expect(setFrontMatter(text, { score: 2 })).toBe(text.replace('1', '2'));
});

test('setting front matter keeps every other byte', () => {
  const text = '\uFEFF---\r\nScore:  90\r\n# why\r\nold: 1\r\ntitle: a: b\r\n---\r\nBody';
  expect(setFrontMatter(text, { score: 100, old: undefined, issue: 4 })).toBe(
    '\uFEFF---\r\nscore: 100\r\n# why\r\ntitle: a: b\r\nissue: 4\r\n---\r\nBody',
  );
});

test('any text is read back from front matter as it was written', () => {
  const piece = fc.constantFrom('---', '\n', ': ', '#', '"', "'", ' ', 'no', '12', '...', '- ', 'é', '\\');
  const value = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(value, value, (a, b) => {
      const text = setFrontMatter(writeFrontMatter({ a, b: 1 }, 'Body'), { b });
      expect(readFrontMatter(text)).toMatchObject({ data: { a, b }, body: '\nBody' });
    }),
    { seed: 1, numRuns: 300 },
  );
});
