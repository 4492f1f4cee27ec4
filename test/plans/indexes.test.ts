import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { raiseCounts } from '../../src/plans/completed.ts';
import { findSlice, requireSlice } from '../../src/plans/find.ts';
import { indexRows } from '../../src/plans/index-rows.ts';
import { readIndex, upsertRows } from '../../src/plans/indexes.ts';
import { safeName } from '../../src/plans/names.ts';
import { Draft } from '../../src/repo/draft.ts';
import { cleanPath } from '../../src/repo/paths.ts';

/** A draft with no base needs no repository until it becomes a tree. */
async function draftOf(files: Record<string, string | Uint8Array>) {
  const draft = await Draft.open({ blobs: async () => [] } as never, undefined);
  for (const [path, content] of Object.entries(files)) draft.write(path, content);
  return draft;
}

describe('indexes', () => {
  test.each([
    ['other columns', '| Slice | Tag | Status | Description |\n|-|-|-|-|\n| billing | pay | Done | a \\| b |'],
    ['any case and order', 'DESCRIPTION | STATE | feature\n--|--|--\n[pay] a \\| b | ✅ **done** | `billing`'],
    [
      'a link',
      '| Feature | Status | Notes |\n|-|-|-|\n| [Bills](./released/billing/) | DONE (May) | `[pay]` a \\| b |',
    ],
    ['unknown headings', '| Was | Wie | Summary |\n|-|-|-|\n| [B](draft/billing/plan.md) | DONE | [pay]: a \\| b |'],
    [
      'a legend first',
      '| Status | Description |\n|-|-|\n| DONE | Built |\n\n| Name | Status | Summary |\n|-|-|-|\n| billing | DONE | [pay] a \\| b |',
    ],
  ])('are read with %s', (_, text) => {
    expect(indexRows(text, 'slices')).toMatchObject([
      { name: 'billing', status: 'DONE', tags: ['pay'], description: 'a | b' },
    ]);
  });

  test('a status that only mentions DONE is not DONE', () => {
    const text =
      '| Plan | Status |\n|-|-|\n| a | NOT DONE |\n| b | almost done |\n| c | in-progress |\n| d | ~~DONE~~ |\n| e | DONE? |';
    expect(indexRows(text, 'sessions').map(({ status }) => status)).toEqual([
      undefined,
      undefined,
      'IN_PROGRESS',
      undefined,
      undefined,
    ]);
  });

  const TEXT =
    'Café\r\n\r\n|Slice|Tag|Status|Owner|Description|\r\n|-|-|-|-|-|\r\n|[Bills](draft/Billing/plan.md)|pay|planning|Zoë|Old|\r\n\r\nEnd';
  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('an edit keeps every other byte in %s', async (_, encode) => {
    const plans = await draftOf({ 'index.md': encode(TEXT) });
    const changes = [
      { name: 'billing', path: 'released/Billing/plan.md', status: 'DONE', initial: { description: 'New' } },
      { name: 'mail', path: 'draft/mail/plan.md', initial: { description: '[comms] a | <b>' } },
    ] as const;
    await upsertRows(plans, 'slices', ...changes);
    await upsertRows(plans, 'slices', ...changes);
    const expected = TEXT.replace('draft/B', 'released/B')
      .replace('planning', 'DONE')
      .replace('Old|', 'Old|\r\n| [mail](draft/mail/plan.md) | comms | PLANNING |  | a \\| &lt;b> |');
    expect(await plans.bytes('index.md')).toEqual(encode(expected));
  });

  test('a file with only prose gets a table', async () => {
    const plans = await draftOf({ 'sessions/INDEX.md': 'Our notes.\n' });
    await upsertRows(plans, 'sessions', { name: 'a (b)', path: 'sessions/a (b).md', description: '[x] y' });
    expect(await plans.read('sessions/INDEX.md')).toMatch(/^Our notes\.\n\n\| Date \| Plan /);
    expect(await readIndex(plans, 'sessions')).toMatchObject([{ name: 'a (b)', tags: ['x'], description: 'y' }]);
  });
});

test.each([
  [
    'stories_total: 4\nstories_completed: 3\nstories_deferred: 1',
    'stories_total: 6\nstories_completed: 5\nstories_deferred: 1',
  ],
  ['**Stories:** 3/4 complete\n**Completed:** 2026-01-05', '**Stories:** 5/6 complete\n**Completed:** 2026-01-05'],
  ['Bills (3 of 4 stories, 1 deferred)', 'Bills (5 of 6 stories, 1 deferred)'],
  ['Small things (9 session plans)', 'Small things (11 session plans)'],
  ['Share 3 stories 24/7 (3 items)', 'Share 3 stories 24/7 (3 items)'],
])('counts are raised in %j', (before, after) => {
  expect(raiseCounts(before, 2)).toBe(after);
});

describe('safe names', () => {
  test.each([
    ['../../.git/Hooks', 'git-hooks'],
    ['Café  Menü!', 'cafe-menu'],
    ['請求 書', '請求-書'],
    ['INDEX', 'index-plan'],
  ])('%s becomes %s', (given, name) => expect(safeName(given)).toBe(name));

  test('any text gives one stable path segment, or a clear refusal', () => {
    expect(() => safeName('../..')).toThrow(/cannot be a name/);
    const text = fc.string({ unit: 'grapheme', maxLength: 100, size: 'max' });
    fc.assert(
      fc.property(text, (given) => {
        const name = safeName(`${given}a`);
        expect(name).toMatch(/^[^-./\s][^./\s]{0,59}$/);
        expect([cleanPath(name), safeName(name)]).toEqual([name, name]);
      }),
      { seed: 1 },
    );
  });
});

describe('finding a plan', () => {
  const files = {
    'draft/User_Billing/plan.md': '---\nissue: #7\n---\n',
    'released/User_Billing/COMPLETED.md': 'From session plans',
    'released/mail/plan.md': '# Mail\n\n**Issue:** https://example.com/a/b/issues/8\n',
    'sessions/fix-typo.md': '---\nissue: 9\n---\n',
  };
  const pull = (headBranch: string, body = '') => ({ subject: { number: 50, body, pullRequest: { headBranch } } });

  test.each([
    [{ name: 'user billing' }, 'draft/User_Billing/plan.md'],
    [{ name: 'nope', branch: 'slice/mail' }, undefined],
    [{ branch: 'slice/mail' }, 'released/mail/plan.md'],
    [pull('slice/fix-typo', 'Slice: mail'), 'sessions/fix-typo.md'],
    [pull('topic', '**Slice:** `mail`'), 'released/mail/plan.md'],
    [pull('topic', 'See #7. Closes #8'), 'released/mail/plan.md'],
    [{ subject: { number: 7, body: 'Like released/mail' } }, 'draft/User_Billing/plan.md'],
    [{ subject: { number: 9, body: '' } }, 'sessions/fix-typo.md'],
    [{ subject: { number: 9, body: '' }, kind: 'slice' }, undefined],
  ])('from %j', async (clues, path) => {
    expect((await findSlice(await draftOf(files), clues as never))?.path).toBe(path);
  });

  test('a misspelt name gets a suggestion', async () => {
    await expect(requireSlice(await draftOf(files), { name: 'mial' })).rejects.toThrow('Did you mean mail?');
  });
});
