import { expect, test } from 'vitest';
import { pullFrom, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';
import { authored, learningFile } from '../../support/learnings.ts';
import { submit } from '../../support/model.ts';
import { scriptedModel } from '../../support/scratch.ts';

test.each([
  ['an open', false, 'feature', undefined],
  ['a merged', true, 'slicewright/learn-1', 2],
])('learn on %s pull request', async (_, isMerged, branch, pullRequest) => {
  const github = await testGitHub();
  const number = pullFrom(github, 'feature', { 'tax.js': 'roundOnce();\n' });
  if (isMerged) github.merge(number, { squash: true });
  const main = github.git('rev-parse', 'main');
  const model = await scriptedModel(() => submit(authored()));
  const { result } = await runAction(github, github.comment(number, '/slice learn'), { model });

  expect([result.branch, result.pullRequest]).toEqual([branch, pullRequest]);
  expect(model.turns[0].prompt).toContain('+roundOnce();');
  expect(github.git('show', `${branch}:${result.path}`)).toContain('# Round tax once');
  expect(github.git('rev-parse', 'main')).toBe(main);
});

test('monthly refreshes share one pull request while it is open', async () => {
  const github = await testGitHub({ 'docs/solutions/a.md': learningFile() });
  const model = await scriptedModel(() => submit({ action: 'replace', reason: 'Unclear.', certain: false }));
  const refresh = async () => (await runAction(github, github.scheduleEvent('0 4 1 * *'), { model })).result;

  expect((await refresh()).pullRequest).toBe(1);
  github.push('main', { 'docs/solutions/b.md': learningFile() });
  expect((await refresh()).pullRequest).toBe(1);
  expect(github.git('diff', '--name-only', 'main...slicewright/refresh-learnings')).toBe(
    'docs/solutions/a.md\ndocs/solutions/b.md',
  );
});
