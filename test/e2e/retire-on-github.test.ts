import { expect, onTestFinished, test } from 'vitest';
import { runAction, startGitHub } from '../support/github/index.ts';
import { submit } from '../support/model.ts';
import { plansBranch, sessionIndex, sliceIndex } from '../support/plans.ts';
import { scratchRepo, scriptedModel } from '../support/scratch.ts';
import { planIn } from '../support/slice.ts';

async function project(branch = 'slice/none') {
  const repo = scratchRepo({ 'README.md': '# App' });
  plansBranch(repo, {
    'INDEX.md': sliceIndex(['released/bookmarks', 'IN_PROGRESS', '[read] Save articles']),
    ...planIn('released/bookmarks'),
    'sessions/INDEX.md': sessionIndex(['a', 'PLANNING', '[read] A'], ['b', 'PLANNING', 'B'], ['c', 'PLANNING', 'C']),
    ...Object.fromEntries(['a', 'b', 'c'].map((name, i) => [`sessions/${name}.md`, `---\nissue: ${i + 1}\n---\n`])),
  });
  repo.git('switch', '-q', '-c', branch);
  repo.commit({ 'app.js': 'app.use(bookmarks);\n' });
  const github = await startGitHub({ from: repo.root });
  onTestFinished(github.close);
  for (const title of ['A', 'B', 'C']) github.openIssue({ title });
  return { github, merge: () => github.merge(github.openPull({ head: branch })) };
}

test('the schedule retires only the session plan whose issue was closed as completed, with no key', async () => {
  const { github } = await project();
  github.closeIssue(1);
  github.closeIssue(2, 'not_planned');
  const { code, result } = await runAction(github, github.scheduleEvent(), { inputs: { job: 'retire-session' } });
  expect([code, result.retired]).toEqual([0, [{ name: 'a', domain: 'bookmarks' }]]);
  expect(github.git('show', 'plans:released/bookmarks/COMPLETED.md')).toContain('- [read] A (2026-01-05');
});

test("merging a slice's pull request retires the slice, from the merged code", async () => {
  const { github, merge } = await project('slice/bookmarks');
  const proof = {
    state: 'complete',
    summary: 'Readers keep articles',
    file: 'app.js',
    line: 1,
    quote: 'app.use(bookmarks)',
  };
  const model = await scriptedModel(() => submit({ stories: ['US-1', 'US-2'].map((id) => ({ id, ...proof })) }));
  expect(await runAction(github, merge(), { model })).toMatchObject({ code: 0, result: { stopReason: 'retired' } });
  expect(github.git('show', 'plans:INDEX.md')).toContain('| DONE | P2 | [read] Save articles (2/2 stories complete) |');
});

test.each([
  ['slice/c', { retired: [{ name: 'c', domain: 'misc-session-work' }] }],
  ['slice/unplanned', { stopReason: 'nothing-to-do' }],
])('merging %s needs no model', async (branch, result) => {
  const { github, merge } = await project(branch);
  expect(await runAction(github, merge())).toMatchObject({ code: 0, result });
});
