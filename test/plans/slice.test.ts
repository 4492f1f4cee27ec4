import { expect, test } from 'vitest';
import { lintSlice } from '../../src/plans/lint.ts';
import { readCases, readSlice } from '../../src/plans/slice.ts';
import { SOUND_PLAN } from '../support/slice.ts';

const files = new Map(Object.entries(SOUND_PLAN));

test('a slice is read into its items, each with its place', () => {
  const slice = readSlice(files);
  expect(slice.stories).toMatchObject([
    { id: 'US-1', title: 'Save an article', file: 'plan.md', line: 17, deferred: false },
    { id: 'US-2', title: 'List my bookmarks', line: 32 },
  ]);
  expect(slice.endpoints).toMatchObject([
    { name: 'POST /bookmarks', file: 'shared.md', line: 5 },
    { name: 'GET /bookmarks', line: 11 },
  ]);
  expect(slice.errorCodes).toMatchObject([
    { code: 'INVALID_URL', statuses: [400], line: 30 },
    { code: 'NOT_SIGNED_IN', statuses: [401] },
    { code: 'BOOKMARK_EXISTS', statuses: [409] },
  ]);
  expect(slice.entities.map(({ name, line, fields }) => [name, line, fields.length])).toEqual([
    ['Reader', 3, 1],
    ['Bookmark', 6, 4],
  ]);
  expect(slice.rules.map(({ id }) => id)).toEqual(['BR-1', 'BR-2', 'BR-3', 'BR-4', 'BR-5']);
  expect(lintSlice(files)).toEqual([]);
});

test.each([
  ['headings', '### TC-1: Saves (happy)\n\nGiven a\n\n### TC-2: Refuses\n\nType: error\n\nTC-1 covers the rest.\n'],
  ['list items', '- **TC-1** Saves [happy]\n  - Given a\n- **TC-2** Refuses [error]\n'],
  ['rows', '| Id | Case | Type |\n|-|-|-|\n| TC-1 | Saves | happy |\n| TC-2 | Refuses | Error |\n'],
])("a session plan's cases are read from %s", (_shape, text) => {
  expect(readCases('fix.md', text).map(({ id, type }) => `${id} ${type}`)).toEqual(['TC-1 happy', 'TC-2 error']);
});
