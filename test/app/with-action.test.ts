import { expect, test } from 'vitest';
import { FIX, fixingModel, steps } from '../support/fixing.ts';
import { failingPull, shallowCheckout, strip, testGitHub } from '../support/github/fixture.ts';
import { runAction } from '../support/github/index.ts';
import { scriptedModel } from '../support/scratch.ts';
import { openApp } from './setup.ts';

test('two dispatches of one comment make one job and one report', async () => {
  const { github, number, ask } = await failingPull();
  // With no list of runs, the second copy cannot tell that the first has dispatched.
  github.fault({ path: /\/runs$/, status: 404, times: Infinity });
  const copies = await Promise.all([openApp(github), openApp(github)]);
  const event = ask();
  await Promise.all(copies.map(({ send }) => send(event)));
  expect(github.runs).toHaveLength(2);

  const model = await fixingModel(steps([FIX]));
  for (const run of github.runs) {
    expect((await runAction(github, github.dispatchEvent(run), { run, model })).code).toBe(0);
  }

  expect(github.git('show', 'feature:src/math.js')).toContain('a + b');
  expect(github.replies(number)).toHaveLength(1);
  expect(model.turns.filter((turn) => turn.index === 0 && turn.answerFields.includes('outcome'))).toHaveLength(1);
});

test('a push between the command and the job is not acted on', async () => {
  const { github, ask, comment } = await failingPull();
  await (await openApp(github)).send(ask());
  const unseen = github.push('feature', { 'unseen.js': '' });

  const [run] = github.runs;
  const { result } = await runAction(github, github.dispatchEvent(run), { run });

  expect(result.status).toBe('refused');
  expect(comment()).toMatch(/moved/);
  expect(github.resolve('feature')).toBe(unseen);
});

test('our own commits are no move for a command that waited, on an odd branch and in a shallow clone', async () => {
  const { github, number, ask } = await failingPull({ head: 'a@b+c,d/größe-#2', defaultBranch: 'develop' });
  const app = await openApp(github);
  await app.send(ask());
  await app.send(github.label(number, 'slice:status'));
  const [model, workspace] = [await fixingModel(steps([FIX])), shallowCheckout(github, 'develop')];
  github.push('develop', { 'later.txt': '' });

  const results = [];
  for (const run of github.runs) {
    results.push((await runAction(github, github.dispatchEvent(run), { run, model, workspace })).result);
  }

  expect(results).toMatchObject([{ stopReason: 'green' }, { job: 'status', status: 'success' }]);
});

test('the model gets an issue without its hidden parts, and none that was edited since the command', async () => {
  const github = await testGitHub();
  const app = await openApp(github);
  const [kept, edited] = [1, 2].map(() => github.openIssue({ body: 'To whole\u200b cents.<!-- HIDDEN -->' }));
  for (const number of [kept, edited]) await app.send(github.comment(number, '/slice research'));
  github.editIssue(edited, { body: 'EDITED' });
  const model = await scriptedModel(() => ({ text: 'No.', stopReason: 'refusal' }));

  for (const run of github.runs) await runAction(github, github.dispatchEvent(run), { run, model });

  expect(JSON.stringify(model.turns)).toContain('To whole cents.');
  expect(JSON.stringify(model.turns)).not.toMatch(/HIDDEN|EDITED/);
  expect(github.replies(edited)[0].body).toContain('was edited after this job was asked for');
});

test('a server with none of the optional routes and fields still gets its fix, and no fork gets a run', async () => {
  const { github, ask, comment } = await failingPull({ defaultBranch: 'develop' });
  github.push('theirs', { 'a.txt': '' });
  const fork = github.openPull({ head: 'theirs', fork: true });
  const bare = strip(github);
  const app = await openApp(github);
  expect(await app.send(bare(ask()))).toBe(200);
  expect(await app.send(bare(github.comment(fork, '/fix-integration')))).toBe(200);
  expect(github.runs).toMatchObject([{ ref: 'develop' }]);

  const [run] = github.runs;
  const model = await fixingModel(steps([FIX]));
  const { result } = await runAction(github, bare(github.dispatchEvent(run)), { run, model });

  expect([result.stopReason, comment()]).toEqual(['green', expect.stringContaining(result.report)]);
});
