import { expect, test } from 'vitest';
import { plansBranch, sessionIndex, sliceIndex } from '../support/plans.ts';
import { runCli, scratchRepo } from '../support/scratch.ts';
import { planIn, SOUND_PLAN } from '../support/slice.ts';

test('shows progress, what lacks a row or a folder, a broken work graph and drift, with no model', async () => {
  const repo = scratchRepo();
  const plans = plansBranch(repo, {
    'INDEX.md': sliceIndex(
      ['released/bookmarks', 'In progress', '[read] Save'],
      ['draft/gone', 'FUTURE', 'x'],
      ['released/broken', 'DEVIATED', 'x'],
    ),
    ...planIn('released/bookmarks', {
      'plan.md': `---\nscore: 96\n---\n${SOUND_PLAN['plan.md']}`,
      'WORKGRAPH.md': '## N1\n- status: done\n## N2\n- status: blocked\n## N3\n- status: todo\n',
    }),
    ...planIn('draft/pins', { 'shared.md': SOUND_PLAN['shared.md'].replaceAll('409', '422') }),
    'released/broken/WORKGRAPH.md': '```json\n{ "nodes": [ }\n```',
    'sessions/INDEX.md': sessionIndex(['lost', 'PLANNING', 'x']),
  });
  const { code, json } = await runCli(repo.root, ['status', '--json']);
  expect(code).toBe(0);
  expect(json.slices).toMatchObject([
    { name: 'bookmarks', state: 'released', status: 'IN_PROGRESS', score: 96, nodes: { done: 1, total: 3 } },
    { name: 'gone', state: null },
    { name: 'broken', nodes: null },
    { name: 'pins', state: 'draft', status: null, score: null },
  ]);
  expect(json.problems.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    'no-folder gone',
    'no-row pins',
    'no-file lost',
    'work-graph broken',
  ]);
  expect(json.drift).toContainEqual(
    expect.objectContaining({ name: 'BOOKMARK_EXISTS', slices: ['bookmarks', 'pins'] }),
  );
  expect(json.report).toContain('| bookmarks | released | IN_PROGRESS | 96 | 1/3, `N2` blocked |');
  expect(json.report).toMatch(/BOOKMARK_EXISTS.*`released\/bookmarks\/shared.md:\d+` and `draft\/pins\/shared.md:\d+`/);
  expect(plans.log()).toHaveLength(1);
});

test('says how to start when there are no plans', async () => {
  const { code, stdout } = await runCli(scratchRepo().root, ['status']);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/no plans yet[^]*slicewright plan/)]);
});
