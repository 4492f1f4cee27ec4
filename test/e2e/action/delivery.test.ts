// Nothing is lost, however a run ends.
import { describe, expect, it } from 'vitest';
import { FIX, FIXED, fixingModel, MATH, mend, steps, THREE_FAULTS } from '../../support/fixing.ts';
import { failingPull } from '../../support/github/fixture.ts';
import { runAction, startAction } from '../../support/github/index.ts';

const BRANCH = 'refs/heads/feature';
const branchMoves = (github) => github.pushes().filter(({ ref }) => ref.startsWith('refs/heads/'));
const fixAfter = (meanwhile: () => unknown) => fixingModel((turn) => (meanwhile(), steps([FIX, FIXED])(turn)));

/** Starts on three faults, and returns once one is fixed and the second fixer waits for a reply that never comes. */
async function stuckAfterOneFix(options = {}) {
  const pull = await failingPull({ files: THREE_FAULTS, config: { limits: { workers: 1 } }, ...options });
  let fixers = 0;
  let reached: () => void;
  const stuck = new Promise<void>((resolve) => (reached = resolve));
  const model = await fixingModel((turn) => (++fixers === 1 ? mend(turn) : new Promise(() => reached())));
  const action = startAction(pull.github, pull.ask(), { model });
  await Promise.race([stuck, action.done.then(({ log }) => Promise.reject(new Error(log)))]);
  return { ...pull, action };
}

describe('delivery', () => {
  it('saves a checkpoint after each fix, moves the branch once and drops the checkpoint', async () => {
    const { github, number, start, ask, checkpoints, comment } = await failingPull({ files: THREE_FAULTS });
    const { code, result } = await runAction(github, ask(), { model: await fixingModel(mend) });
    expect([code, result.stopReason]).toEqual([0, 'green']);
    const saves = github
      .pushes()
      .filter(({ ref, after }) => ref.endsWith(`/pr-${number}/${start}`) && /[^0]/.test(after));
    expect(saves.map(({ after }) => after)).toEqual(
      github.git('rev-list', '--reverse', `${start}..feature`).split('\n'),
    );
    expect(branchMoves(github)).toMatchObject([{ ref: BRANCH, before: start }]);
    expect(checkpoints()).toEqual([]);
    expect(comment()).toContain(`${github.home}/commit/${github.resolve('feature')}`);
    expect(comment()).toContain('waits for approval');
  });

  it('merges what someone pushed meanwhile', async () => {
    const { github, ask } = await failingPull();
    let theirs: string;
    const model = await fixAfter(() => (theirs ??= github.push('feature', { 'notes.md': 'Mine\n' })));
    expect((await runAction(github, ask(), { model })).result.status).toBe('success');
    expect(github.resolve('feature^1')).toBe(theirs);
    expect(github.git('show', 'feature:src/math.js')).toContain('a + b');
  });

  it('merges a push that lands between its last look and its own push', async () => {
    const { github, ask, checkpoints } = await failingPull();
    let theirs: string;
    github.onRequest = ({ query }) => {
      if (query.includes('receive-pack') && checkpoints().length)
        theirs ??= github.push('feature', { 'notes.md': 'Mine\n' });
    };
    expect((await runAction(github, ask(), { model: await fixAfter(() => 0) })).result.status).toBe('success');
    expect(github.resolve('feature^1')).toBe(theirs);
  });

  it.each([
    [
      'a push conflicts',
      (github) => github.push('feature', { 'src/math.js': MATH.replace('a - b', 'a * b') }),
      'conflict',
    ],
    ['the branch is protected', (github) => github.protect('feature'), 'A branch rule forbids the push'],
    ['the branch was deleted', (github) => github.git('update-ref', '-d', BRANCH), 'has been deleted'],
  ])('keeps the work on a side branch when %s', async (_name, meanwhile, words) => {
    const { github, ask, comment } = await failingPull();
    const { result } = await runAction(github, ask(), { model: await fixAfter(() => meanwhile(github)) });
    const [aside, ...more] = branchMoves(github).map(({ ref }) => ref.slice('refs/heads/'.length));
    expect([result.status, aside, more]).toEqual(['partial', expect.stringMatching(/^slicewright\//), []]);
    expect(github.git('show', `${aside}:src/math.js`)).toContain('a + b');
    expect(comment()).toContain(words);
    expect(comment()).toContain(`${github.home}/tree/${aside}`);
  });

  it('names the permission when the token may not push at all', async () => {
    const { github, ask, comment } = await failingPull();
    const token = github.mintToken('github-actions[bot]', {
      contents: 'read',
      issues: 'write',
      pull_requests: 'write',
    });
    const { code } = await runAction(github, ask(), {
      model: await fixAfter(() => 0),
      inputs: { 'github-token': token },
    });
    expect([code, comment()]).toEqual([1, expect.stringContaining('"contents: write"')]);
  });
});

describe('a run that is stopped', () => {
  // A cancelled run has only seconds to deliver, which a busy machine can miss.
  it('by /slice cancel delivers and reports what it kept', { retry: 2 }, async () => {
    const { github, number, action, start } = await stuckAfterOneFix();
    const cancel = await runAction(github, github.comment(number, '/slice cancel'));
    const { result } = await action.done;
    expect(cancel.result.report).toContain('Cancelled 1 run');
    expect(result).toMatchObject({
      status: 'partial',
      stopReason: 'cancelled',
      fixed: [{ commit: github.resolve('feature') }],
    });
    expect(github.resolve('feature^')).toBe(start);
    expect(github.replies(number)[0].body).toContain(result.report);
  });

  it('by SIGTERM reports even when its push hangs, and leaves the checkpoint', async () => {
    const { github, action, comment, checkpoints } = await stuckAfterOneFix();
    github.onRequest = ({ path }) => path.endsWith('info/refs') && new Promise(() => undefined);
    action.child.kill('SIGTERM');
    expect((await action.done).result.stopReason).toBe('cancelled');
    expect(comment()).toContain('cancelled');
    expect(checkpoints()).toHaveLength(1);
  });

  it.each(['another runner', 'the same workspace'])(
    'by SIGKILL has its comment finished, and resumes on %s',
    async (where) => {
      const { github, action, ask, start, comment, checkpoints } = await stuckAfterOneFix();
      const [checkpoint] = checkpoints().map(github.resolve);
      action.child.kill('SIGKILL');
      expect((await action.done).summary).toContain('stopped before it could report');
      expect(comment()).toContain('stopped before it could report');
      expect(github.resolve('feature')).toBe(start);

      const workspace = where === 'the same workspace' ? action.workspace : undefined;
      const { result } = await runAction(github, ask(), { model: await fixingModel(mend), workspace });
      expect(result).toMatchObject({ stopReason: 'green', iterations: 2 });
      expect([github.resolve('feature~2'), checkpoints()]).toEqual([checkpoint, []]);
    },
  );

  it('loses its checkpoint once the branch is rewritten', async () => {
    const { github, action, ask, comment, checkpoints } = await stuckAfterOneFix();
    action.child.kill('SIGKILL');
    await action.done;
    github.git('update-ref', BRANCH, github.git('commit-tree', 'feature^{tree}', '-p', 'main', '-m', 'Reworded'));
    expect((await runAction(github, ask(), { model: await fixingModel(mend) })).result.iterations).toBe(3);
    expect([comment(), checkpoints()]).toEqual([expect.stringContaining('has been rewritten'), []]);
  });
});
