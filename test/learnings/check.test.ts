import { expect, test } from 'vitest';
import { checkLearning } from '../../src/learnings/check.ts';
import { cutValues } from '../../src/learnings/cut-values.ts';
import { KnownPaths } from '../../src/learnings/known-paths.ts';
import { readLearning } from '../../src/learnings/learning.ts';
import { learningFile } from '../support/learnings.ts';

const known = new KnownPaths(['src/a.ts', 'apps/web/lib/db.ts', 'docs/solutions/x/my note.md', 'app/(shop)/[id].tsx']);
const problems = (text: string) => checkLearning(readLearning('docs/solutions/x/a.md', text), known);
const subjects = (text: string) => problems(text).map(({ message }) => message.split(' ')[0]);

test('a bug needs its own fields, and they are harmless on knowledge', () => {
  expect(subjects(learningFile({ problem_type: 'ui_bug' }))).toEqual(['symptoms', 'root_cause', 'resolution_type']);
  expect(subjects(learningFile({ symptoms: [], resolution_type: 'other', rails_version: '7.1' }))).toEqual([]);
});

test.each([
  { date: '2026-02-30' },
  { severity: 'urgent' },
  { problem_type: 'bug' },
  { module: undefined },
  { tags: ['Upper'] },
  { tags: [...'abcdefghi'] },
])('faults %o', (fields) => {
  expect(subjects(learningFile(fields))).toEqual(Object.keys(fields));
});

test.each([
  ['title: Fix issue #12', true],
  ['title: Error: no disk', true],
  ['pr: #11', true],
  ['symptoms:\n  - TypeError: x is null', true],
  ['symptoms: [slow, Error: boom]', true],
  ['title: "Fix #12: it"', false],
  ['title: C# at 10:30, http://a.test', false],
  ['severity: high # agreed', false],
  ['tags: [a, "b: c"] # few', false],
  ['notes: |\n  - a: b #c', false],
  ['links:\n  - url: there', false],
])('cut values in %j', (yaml, isCut) => {
  expect(cutValues(`---\n${yaml}\n---\n`)).toHaveLength(Number(isCut));
});

test('names the item at fault in a list', () => {
  const tags = [...[...'abcdefg'].map((letter) => letter.repeat(20)), 'querySelector'];
  expect(problems(learningFile({ tags }))).toMatchObject([
    { message: expect.stringContaining('tags item 8 is "querySelector".') },
  ]);
});

test.each(['\n', '\r\n', '\r'])("gives the file's own line numbers where lines end in %j", (eol) => {
  const text = learningFile({ severity: 'urgent', title: 'TITLE' }, '`src/gone.ts`').replace('TITLE', 'Error: no disk');
  expect(problems(text.replaceAll('\n', eol))).toMatchObject([
    { line: 1, message: expect.stringContaining('at line 7') },
    { line: 6, kind: 'schema' },
    { line: 7, kind: 'cut-value' },
    { line: 10, kind: 'dead-path' },
  ]);
});

test('finds dead paths and links, with their lines and where a file may have gone', () => {
  const body = 'See `src/gone.ts:12`, lib/a.ts and `src/old`.\n[one](../y/b.md#top)\n\n[two]: ./c.md';
  expect(problems(learningFile({}, body)).map(({ line, message }) => `${line} ${message}`)).toEqual([
    '9 The path src/gone.ts does not exist.',
    '9 The path src/old does not exist.',
    '9 The path lib/a.ts does not exist. It may now be src/a.ts.',
    '10 The link ../y/b.md does not exist.',
    '12 The link ./c.md does not exist.',
  ]);
});

test('leaves alone what exists, and what is no path of this repository', () => {
  const body = [
    '`src/a.ts:3-9` `src/` `lib/db.ts` `app/(shop)/[id].tsx` [a](my%20note.md) [b](/src/a.ts#L2) [c](#top)',
    '[d](https://a.test/x.md) https://a.test/y.md `origin/main` and/or `/api/x.json` `src/**/*.ts` `@a/b/c.js`',
    '`dist/a.js` `~/.x/y.json` `items[0](x)` `./util.js` github.com/a/b.js Node.js/Deno.js',
    '````\n```\nsrc/example.ts\n````',
  ];
  expect(problems(learningFile({}, body.join('\n')))).toEqual([]);
});
