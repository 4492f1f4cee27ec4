import { expect, test } from 'vitest';
import { submit } from '../support/model.ts';
import { plansBranch, sessionIndex, sliceIndex } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';
import { planIn, SOUND_PLAN } from '../support/slice.ts';

const graph = (second: string) => `## N1: US-1\n- status: done\n\n## N2: US-2\n- status: ${second}\n`;
const complete = (id: string, quote = "app.post('/bookmarks', save)") => ({
  id,
  state: 'complete',
  summary: `Readers get ${id}`,
  file: 'app.js',
  line: 1,
  quote,
});
const BOTH = [complete('US-1'), complete('US-2')];
const READER = '# Reader\n\n## Deferred\n\n- Saving for later\n- Printing\n';

function project(more = {}) {
  const repo = scratchRepo({ 'app.js': "app.post('/bookmarks', save);\n", 'app.test.js': 'lists them' });
  const plans = plansBranch(repo, {
    'INDEX.md': sliceIndex(['released/bookmarks', 'IN_PROGRESS', '[read] Save `it`'], ['released/reader', 'DONE', 'x']),
    'released/reader/COMPLETED.md': READER,
    ...planIn('released/bookmarks', {
      'WORKGRAPH.md': graph('done'),
      'AUDIT_REPORT.md': '- Missing: US-1\n\n| `US-1` | story | implemented | `if (missing) fail()` |',
      ...more,
    }),
  });
  const retire = async (answer?: object, ...args: string[]) => {
    const model = answer && (await scriptedModel(() => submit(answer)));
    return runCli(repo.root, ['retire', 'bookmarks', '--json', ...args], { model });
  };
  return { plans, retire };
}

test('summarizes, resolves, archives and counts, once', async () => {
  const earlier = '# Old\n\n## What Users Can Now Do\n\n- A session plan did `this`\n';
  const { plans, retire } = project({ 'WORKGRAPH.md': graph('skipped'), 'COMPLETED.md': earlier });
  const { code } = await retire({
    stories: [complete('US-1'), { id: 'US-2', state: 'deferred', summary: 'No list yet: out of time' }],
    decisions: ['A second save is refused\n# <b>'],
    related: [
      { slice: 'reader', how: 'Shows them' },
      { slice: 'invented', how: 'x' },
    ],
    resolves: [
      { item: 'D1', story: 'US-1' },
      { item: 'D2', story: 'US-2' },
    ],
  });
  expect(code).toBe(0);
  const kept = ['COMPLETED.md', 'schema.mmd', 'shared.md'];
  const archived = [
    'AUDIT_REPORT.md',
    'COMPLETED.md',
    'WORKGRAPH.md',
    'backend.md',
    'flows.md',
    'frontend.md',
    'plan.md',
  ];
  expect(
    plans
      .paths()
      .flatMap((path) => path.split('released/bookmarks/').slice(1))
      .sort(),
  ).toEqual([...kept, ...archived.map((file) => `_archived/${file}`)].sort());
  const summary = plans.read('released/bookmarks/COMPLETED.md');
  expect(summary).toContain(
    'Now Do\n\n- Readers get US-1 (US-1)\n- A session plan did `this`\n\n## Deferred\n\n- No list yet',
  );
  expect(summary).toContain('- A second save is refused # &lt;b>\n');
  expect(summary).toMatch(/Related Slices\n\n- \[reader\]\(\.\.\/reader\/COMPLETED.md\): Shows them\n$/);
  expect(plans.read('released/reader/COMPLETED.md')).toMatch(
    /- Saving for later \*\*Resolved\*\* by \[bookmarks\].*\n- Printing\n$/,
  );
  expect(plans.read('INDEX.md')).toContain(
    'COMPLETED.md) | DONE | P2 | [read] Save `it` (2/3 stories complete, 1 deferred) |',
  );

  expect(await retire()).toMatchObject({ code: 0, json: { stopReason: 'nothing-to-do' } });
  expect(plans.log()).toEqual(['Retire bookmarks', 'Edit plans by hand']);
});

test.each([
  ['no quotation from the code bears it out', {}, [BOTH[0], complete('US-2', 'app.get(invented)')]],
  [
    'no quotation from the code bears it out',
    {},
    [BOTH[0], { ...complete('US-2', 'lists them'), file: 'app.test.js' }],
  ],
  ['the worker did not answer for it', {}, [BOTH[0]]],
  ['no decision to defer it is on record', {}, [BOTH[0], { id: 'US-2', state: 'deferred', summary: 'Hard' }]],
  ['its node N2 is blocked', { 'WORKGRAPH.md': graph('blocked') }, BOTH],
  [
    'the audit has it as missing',
    { 'AUDIT_REPORT.md': '| US-1 | Show missing links | implemented |\n| US-2 | **Missing** |' },
    BOTH,
  ],
])('nothing is archived when %s', async (evidence, files, stories) => {
  const { plans, retire } = project(files);
  const { code, json } = await retire({ stories });
  expect([code, json.stopReason]).toEqual([1, 'needs-discussion']);
  expect(json.stories).toMatchObject([{ state: 'complete' }, { state: 'needs_discussion', evidence }]);
  expect(plans.log()).toHaveLength(1);
});

test('a quoted decision defers only the story that it is about', async () => {
  const { retire } = project({ 'backend.md': 'Sharing comes later.\n\nWe agreed to postpone US-2.\n' });
  const quoting = (line: number, quote: string) => ({
    stories: [BOTH[0], { id: 'US-2', state: 'deferred', summary: 'No list yet', file: 'backend.md', line, quote }],
  });
  expect((await retire(quoting(1, 'Sharing comes later.'))).json.stopReason).toBe('needs-discussion');
  const { json } = await retire(quoting(3, 'We agreed to postpone US-2.'));
  expect(json.stories[1]).toMatchObject({ state: 'deferred', evidence: 'backend.md:3' });
});

test('a person can settle a story', async () => {
  const { plans, retire } = project({ 'WORKGRAPH.md': graph('blocked') });
  expect(await retire(undefined, '--defer', 'US-9')).toMatchObject({ code: 2 });
  expect(await retire({ stories: BOTH }, '--defer', 'us-2')).toMatchObject({ code: 0 });
  expect(plans.read('released/bookmarks/COMPLETED.md')).toMatch(/## Deferred\n\n- List my bookmarks.*\(US-2\)/);
});

test('the summary of a long slice stays within 100 lines', async () => {
  const ids = Array.from({ length: 120 }, (_, i) => `US-${i + 1}`);
  const { plans, retire } = project({
    'plan.md': SOUND_PLAN['plan.md'] + ids.map((id) => `\n## ${id}: A story\n`).join(''),
  });
  await retire({ stories: ids.map((id) => complete(id)), gotchas: ids });
  const summary = plans.read('released/bookmarks/COMPLETED.md');
  expect(summary.split('\n').length).toBeLessThanOrEqual(100);
  expect(summary).toMatch(/stories_completed: 120[^]*\d+ more are in/);
});

test('a session plan is retired by name only when it is finished', async () => {
  const repo = scratchRepo();
  const index = sessionIndex(['a', 'DONE', 'A'], ['b', 'DONE', 'B'], ['c', 'PLANNING', 'C']);
  plansBranch(repo, { 'sessions/INDEX.md': index, 'sessions/a.md': 'a', 'sessions/b.md': 'b', 'sessions/c.md': 'c' });
  expect((await runCli(repo.root, ['retire', 'a', '--json'])).json.retired).toEqual([
    { name: 'a', domain: 'misc-session-work' },
  ]);
  expect(await runCli(repo.root, ['retire', 'c', '--json'])).toMatchObject({
    code: 1,
    json: { stopReason: 'not-finished' },
  });
});
