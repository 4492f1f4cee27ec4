import { expect, test } from 'vitest';
import { readWorkGraph } from '../../src/plans/work-graph.ts';
import { submit } from '../support/model.ts';
import { plansBranch, sliceIndex } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';
import { planIn, SOUND_PLAN } from '../support/slice.ts';

const node = (id: string, more = {}) => ({
  ...{ id, title: `Build ${id}`, context: 'Serves US-1 and US-2.', contract_excerpt: 'POST /bookmarks' },
  ...{ acceptance_criteria: ['It works'], rationale: 'One behaviour', done_when: 'It answers 201', validate_cmds: [] },
  ...{ depends_on: [], writes: [`src/${id}/**`], risk_gate: null, ...more },
});

function project(score: number, more = {}) {
  const repo = scratchRepo(
    { 'README.md': '# App', 'src/app.js': '', 'legacy/old.js': '' },
    { scope: { hide: ['legacy'] } },
  );
  const plans = plansBranch(repo, {
    'INDEX.md': sliceIndex(['draft/bookmarks', 'PLANNING', '[read] Save articles']),
    ...planIn('draft/bookmarks', {
      'plan.md': `---\nscore: ${score}\n---\n${SOUND_PLAN['plan.md']}`,
      'notes/a.md': 'Mine',
      ...more,
    }),
  });
  const accept = (model?) => runCli(repo.root, ['accept', 'bookmarks', '--json'], { model });
  return { plans, accept };
}

test('a faulty graph goes back to the worker, and a sound one releases the draft once', async () => {
  const { plans, accept } = project(100);
  const faulty = [node('a', { depends_on: ['b'] }), node('b', { depends_on: ['a', 'x'], writes: ['../out'] })];
  const sound = [
    node('a', { status: 'done' }),
    node('b', { risk_gate: 'Drops a table' }),
    node('c', { writes: ['src/a/x.js'] }),
  ];
  const model = await scriptedModel(({ index }) => submit({ nodes: index ? sound : faulty, changes_features: true }));
  const { code, json } = await accept(model);

  expect(model.turns[1].results[0].text).toMatch(/unknown id[^]*cycle: a -> b -> a[^]*outside the repository/);
  expect(model.turns[0].prompt).not.toContain('legacy/old.js');
  expect({ code, ...json }).toMatchObject({ code: 0, override: false, waves: [['a', 'b'], ['c'], ['readme']] });
  expect(json.report).toContain('slicewright implement bookmarks --approve b');
  const graph = plans.read('released/bookmarks/WORKGRAPH.md');
  expect(readWorkGraph(graph).map(({ status }) => status)).toEqual(['todo', 'todo', 'todo', 'todo']);
  expect(graph).toContain('```mermaid');
  expect(graph).not.toMatch(/override/i);
  expect(plans.paths().filter((path) => path.startsWith('draft/'))).toEqual([]);
  expect(plans.read('released/bookmarks/notes/a.md')).toBe('Mine');
  expect(plans.read('INDEX.md')).toBe(sliceIndex(['released/bookmarks', 'IN_PROGRESS', '[read] Save articles']));

  expect(await accept()).toMatchObject({ code: 0, json: { stopReason: 'already-released' } });
  expect(plans.log()).toEqual(['Accept bookmarks', 'Edit plans by hand']);
});

test('a score below 100 is recorded as an override, and doubts that remain reach the report', async () => {
  const { plans, accept } = project(93);
  const nodes = [node('a', { context: 'Serves US-1.', writes: ['.github/workflows/*.yml'] })];
  const model = await scriptedModel(() => submit({ nodes }));
  const { json } = await accept(model);
  expect(json).toMatchObject({ override: true, score: 93, usage: { modelCalls: 2 } });
  expect(json.report).toMatch(/No node names the story US-2[^]*scope does not let/);
  expect(plans.read('released/bookmarks/WORKGRAPH.md')).toContain('override: Accepted with a score of 93, below 100.');
});

test('what a person must do first is in the report', async () => {
  const blockers = ['`test/a.test.js` pins the old shape.'];
  const { json } = await project(100).accept(await scriptedModel(() => submit({ nodes: [node('a')], blockers })));
  expect(json.report).toContain(`### Before it can be built\n\n- ${blockers[0]}`);
});

test('a worker that never mends a cycle releases nothing', async () => {
  const { plans, accept } = project(100);
  const model = await scriptedModel(() => submit({ nodes: [node('a', { depends_on: ['a'] })] }));
  expect(await accept(model)).toMatchObject({ code: 1, json: { stopReason: 'worker-failed' } });
  expect(plans.log()).toHaveLength(1);
});

test('an edit made while the worker thinks is not released under a stale graph', async () => {
  const { plans, accept } = project(100);
  const model = await scriptedModel(() => {
    plans.commit({ 'draft/bookmarks/shared.md': 'Rewritten' });
    return submit({ nodes: [node('a')] });
  });
  expect(await accept(model)).toMatchObject({ code: 1, json: { stopReason: 'plan-changed' } });
  expect(plans.read('draft/bookmarks/shared.md')).toBe('Rewritten');
});

test("a draft's own work graph is checked and kept, with no model", async () => {
  const { plans, accept } = project(100, { 'WORKGRAPH.md': '## N1\n- depends on: N2\n' });
  expect(await accept()).toMatchObject({ code: 2, json: { error: expect.stringContaining('N2, an unknown id') } });
  plans.commit({
    'draft/bookmarks/WORKGRAPH.md': '## N1\n- writes: src\n',
    'released/bookmarks/COMPLETED.md': 'Earlier',
  });
  expect((await accept()).code).toBe(0);
  expect(plans.read('released/bookmarks/WORKGRAPH.md')).toMatch(/---\n\n## N1\n- writes: src\n$/);
  expect(plans.read('released/bookmarks/COMPLETED.md')).toBe('Earlier');
});
