import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, it } from 'vitest';
import { fit } from '../../../src/hosts/github/fit.ts';
import { blocks, fence, fold, list, md, table } from '../../../src/markdown/write.ts';
import { renderReport } from '../../../src/report/report.ts';
import { noUsage } from '../../../src/worker/budget.ts';

const RUN = 'https://github.example/run/1';
const report = (body) =>
  renderReport(
    'audit',
    'partial',
    { headline: '3 left', body, next: 'Ask again.' },
    { usage: noUsage(), seconds: 1, runUrl: RUN },
  );

const words = fc
  .array(fc.constantFrom('word ', '\n', '```', '~~~', '</details>', '<details>', '😀', '| ', '***'), { maxLength: 40 })
  .map((parts) => `x${parts.join('')}`);
const { block } = fc.letrec((tie) => ({
  block: fc.oneof(
    { maxDepth: 3 },
    words.map((text) => md`${text}`),
    words.map((text) => fence(text)),
    words.map((text) => list([blocks('Item', fence(text))])),
    fc.array(fc.tuple(words, words)).map((rows) => table(['a', 'b'], rows)),
    fc.array(tie('block'), { maxLength: 4 }).map((inner) => fold('More', blocks(...inner))),
  ),
}));

it('leaves a report that fits alone', () => {
  expect(fit(report(md`Short`), 1000, RUN)).toBe(report(md`Short`));
});

it('keeps the verdict, a link to the whole and the footer, outside any fence or fold', () => {
  const property = fc.property(
    fc.array(block, { maxLength: 6 }),
    fc.integer({ min: 400, max: 2000 }),
    (parts, limit) => {
      const cut = fit(report(blocks(...parts, 'filler '.repeat(300))), limit, RUN);
      expect(cut.length).toBeLessThanOrEqual(limit);
      expect(cut.isWellFormed()).toBe(true);
      expect(cut).toMatch(
        /^## 🟡 audit: 3 left\n[^]*\(https:.*run\/1\)\.\n\n\*\*Next:\*\* Ask again[^]*No model calls/,
      );
      const { children } = fromMarkdown(cut);
      expect(children.slice(-4).map(({ type }) => type)).toEqual([
        'paragraph',
        'paragraph',
        'thematicBreak',
        'paragraph',
      ]);
      const html = children.flatMap((node) => (node.type === 'html' ? node.value : [])).join('');
      expect(html.split('<details>').length).toBe(html.split('</details>').length);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('can count bytes', () => {
  const cut = fit(report(list(Array(500).fill('größe'))), 1000, RUN, (text) => Buffer.byteLength(text));
  expect(Buffer.byteLength(cut)).toBeLessThanOrEqual(1000);
  expect(cut).toContain('- größe');
});
