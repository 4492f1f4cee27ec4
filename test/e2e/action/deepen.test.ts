// On GitHub nothing can be left uncommitted, so a file's new text goes to a branch.
import { expect, test } from 'vitest';
import { ADDED, deepenModel } from '../../support/deepen.ts';
import { pullFrom, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';

const PLAN = { 'docs/plan.md': '# Webhooks\n\n## Delivery\n\nTBD\n' };
const ASK = '/slice deepen docs/plan.md';

test('opens a pull request from an issue, with the skills that are committed', async () => {
  const github = await testGitHub({ ...PLAN, '.agents/skills/hooks/SKILL.md': '---\nname: webhooks\n---\nSign.' });
  const main = github.resolve('main');
  const { result } = await runAction(github, github.comment(github.openIssue(), ASK), { model: await deepenModel() });

  expect(result.report).toMatch(/The new plan is in \[pull request[^]*skill webhooks researcher/);
  expect(github.git('show', 'slicewright/deepen-plan-docs:docs/plan.md')).toContain(ADDED);
  expect(github.resolve('main')).toBe(main);
});

test("commits to a pull request's branch, on top of a push made meanwhile", async () => {
  const github = await testGitHub();
  const number = pullFrom(github, 'feature', PLAN);
  const pushed = { 'docs/plan.md': `Mine.\n\n${PLAN['docs/plan.md']}` };
  const model = await deepenModel({ reviewer: () => void github.push('feature', pushed) });
  const { result } = await runAction(github, github.comment(number, ASK), { model });

  expect(result.status).toBe('success');
  expect(github.git('show', 'feature:docs/plan.md')).toMatch(new RegExp(`^Mine[^]*${ADDED}`));
});

test("refuses a fork's pull request before it asks the model", async () => {
  const github = await testGitHub();
  const { result } = await runAction(github, github.comment(pullFrom(github, 'feature', PLAN, { fork: true }), ASK));
  expect([result.status, result.error]).toEqual(['refused', expect.stringContaining('fork')]);
});
