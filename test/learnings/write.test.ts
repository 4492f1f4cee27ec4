import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { frontMatterProblems } from '../../src/learnings/check.ts';
import { readLearning } from '../../src/learnings/learning.ts';
import { learningContent } from '../../src/learnings/write/content.ts';
import { Habits } from '../../src/learnings/write/habits.ts';
import { renderLearning, reviseLearning } from '../../src/learnings/write/render.ts';
import { nodesOf, parse as parseMarkdown, sections } from '../../src/markdown/read.ts';
import { authored, learningFile } from '../support/learnings.ts';

const content = (fields = {}) => learningContent.parse(authored(fields));
const yamlOf = (text: string) => text.split(/^---\r?$/m)[1];
const madeOf = (pieces: string[]) =>
  fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 })
    .map((some) => some.join('').trim())
    .filter(Boolean);

test('front matter reads back the same under YAML 1.1 and 1.2', () => {
  const words = [
    'no',
    'on',
    'y',
    'null',
    '0o7',
    '1_000',
    '1:30',
    '1e3',
    '.inf',
    '2026-01-05',
    '---',
    '<<',
    'a: b',
    'a #b',
  ];
  const value = fc.oneof(fc.constantFrom(...words), madeOf([...'`:#"\'\\[]{},&*!|>%@-?=~é😀', ...words]));
  fc.assert(
    fc.property(value, value, value, (title, symptom, module) => {
      const fields = { title, symptoms: [symptom], module, root_cause: symptom };
      const text = renderLearning(content({ ...fields, tags: ['no', '404'] }), '2026-03-01');
      for (const version of ['1.1', '1.2'] as const) {
        expect(parse(yamlOf(text), { version })).toMatchObject({ ...fields, date: '2026-03-01', tags: ['no', '404'] });
      }
      expect(frontMatterProblems({ path: 'a.md', text })).toEqual([]);
    }),
    { seed: 6, numRuns: 150 },
  );
});

test("no text of a worker's can add, hide or swallow a section", () => {
  const markdown = madeOf([
    '\n',
    '\n\n',
    '```',
    '~~~',
    '# a',
    '## b',
    '---',
    '===',
    '<!--',
    '<div>',
    '- ',
    '> ',
    'c',
    '  ',
  ]);
  fc.assert(
    fc.property(markdown, (problem) => {
      const text = renderLearning(content({ problem }), '2026-03-01');
      const headings = sections(text).filter(({ depth }) => depth <= 2);
      expect(headings.map(({ heading }) => heading).join('|')).toBe(
        "Round tax once, on the total|Problem|Symptoms|What Didn't Work|Solution|Why This Works|Prevention",
      );
      expect(nodesOf(parseMarkdown(text), 'html')).toEqual([]);
    }),
    { seed: 6, numRuns: 150 },
  );
});

test('a revision keeps the date, the line ends, and the keys and sections that are not ours', () => {
  const old = learningFile(
    { owner: 'ann', status: 'stale' },
    '# Old\n\nIntro.\n\n## Solution\n\nOld.\n\n## Related\n\nMine.',
  );
  const text = reviseLearning(old.replaceAll('\n', '\r\n'), content(), '2026-03-01');
  expect(parse(yamlOf(text))).toMatchObject({ date: '2026-01-05', last_updated: '2026-03-01', owner: 'ann' });
  expect(text).toMatch(/Intro\.[^]*Round the total\.[^]*## Related\r\n\r\nMine\./);
  expect(text).not.toMatch(/Old|stale|[^\r]\n/);
});

test.each(['No front matter.', '---\nnote: a: b\ntags: [\n---\nText.'])('a revision of %j meets the schema', (old) => {
  expect(frontMatterProblems({ path: 'a.md', text: reviseLearning(old, content(), '2026-03-01') })).toEqual([]);
});

test.each([
  [[], 'best_practice', 'billing', 's/best-practices/t.md'],
  [['s/ui-bugs/a.md'], 'developer_experience', '', 's/developer-experience/t.md'],
  [['s/a.md', 's/b.md'], 'ui_bug', 'billing', 's/t.md'],
  [['s/auth/a.md', 's/billing/b.md'], 'ui_bug', 'billing', 's/billing/t.md'],
  [['s/tips/a.md'], 'best_practice', '', 's/tips/t.md'],
  [['s/tips/a.md'], 'ui_bug', '../../x', 's/x/t.md'],
  [['s/ui-bugs/t.md'], 'ui_bug', '', 's/ui-bugs/t-2.md'],
])('in the store %j, a %s that asks for %j goes to %s', (paths, problem_type, asked, expected) => {
  const habits = new Habits(
    paths.map((path) => readLearning(path, learningFile())),
    's',
  );
  expect(habits.pathFor(content({ title: 'T', problem_type }), asked, (path) => paths.includes(path))).toBe(expected);
});
