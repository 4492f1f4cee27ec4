import { expect, test } from 'vitest';
import { FIX, fixingModel, steps } from '../support/fixing.ts';
import { failingPull } from '../support/github/fixture.ts';
import { runAction } from '../support/github/index.ts';
import { openApp } from './setup.ts';

test('two dispatches of one comment make one job and one report', async () => {
  const { github, number, ask } = await failingPull();
  // GitHub lists no run under its key here, so the second copy cannot tell that the first has dispatched.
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
