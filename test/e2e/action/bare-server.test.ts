// A server with none of the optional routes, whose answers and events hold none of the optional fields.
import { expect, it } from 'vitest';
import { FIX, FIXED, fixingModel, steps } from '../../support/fixing.ts';
import { failingPull, pullFrom, strip, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';

const JOB = 'fix-integration';

it.each([
  ['a comment', (github, number) => [github.comment(number, `/${JOB}`)]],
  ['a label', (github, number) => [github.label(number, `slice:${JOB}`)]],
  ['a dispatch by hand', (github, number) => [github.dispatchEvent({ inputs: { job: JOB, number, args: '' } })]],
  [
    "the Action's inputs, on an event that says nothing",
    (_github, number) => [
      { name: 'pull_request', id: '1', payload: {} },
      { job: JOB, number: String(number) },
    ],
  ],
])('%s repairs a pull request', async (_name, ask) => {
  const { github, number, start } = await failingPull({ defaultBranch: 'develop' });
  const [event, inputs] = ask(github, number);
  const model = await fixingModel(steps([FIX, FIXED]));
  const { code, result } = await runAction(github, strip(github)(event), { model, inputs });
  expect([code, result.stopReason, github.resolve('feature^')]).toEqual([0, 'green', start]);
  expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining(result.report)]);
  expect(result.report).not.toContain('undefined');
});

it("a fork's branch is not taken for ours of the same name", async () => {
  const github = await testGitHub();
  const number = pullFrom(github, 'feature', undefined, { fork: true });
  github.push('feature', { 'ours.txt': '' });
  await runAction(github, strip(github)(github.comment(number, `/${JOB}`)));
  expect(github.replies(number)[0].body).toContain('never does so for a fork');
  expect(github.gitRequests).toEqual([]);
});

it('a second delivery adds no comment, and cancel says where to do it by hand', async () => {
  const github = await testGitHub();
  const [number, bare] = [github.openIssue(), strip(github)];
  const events = ['status', 'paln', 'cancel'].map((job) => bare(github.comment(number, `/slice ${job}`)));
  for (const event of [...events, ...events]) await runAction(github, event);
  expect(github.replies(number).map(({ body }) => body)).toEqual(
    ['status', 'Did you mean', 'in the Actions tab'].map((words) => expect.stringContaining(words)),
  );
});
