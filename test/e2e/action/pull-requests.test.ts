// Which commit a job gets, and which it is refused.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { edit, FIX, FIXED, fixingModel, steps } from '../../support/fixing.ts';
import {
  checkoutOf,
  dispatch,
  failingPull,
  pullFrom,
  shallowCheckout,
  testGitHub,
} from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';
import { sessionIndex } from '../../support/plans.ts';

const STATUS = '/slice status';
const fixer = () => fixingModel(steps([FIX, FIXED]));

describe('a pull request that cannot be worked on', () => {
  it.each([
    ['from a fork', { fork: true }, () => undefined, 'never does so for a fork'],
    ['from a deleted fork', { fork: 'deleted' }, () => undefined, 'deleted along with its fork'],
    ['closed since', {}, (github, number) => github.closeIssue(number), 'Reopen it'],
    ['without its branch', {}, (github) => github.git('update-ref', '-d', 'refs/heads/feature'), 'was deleted'],
  ])('%s gets a clear reply, and none of its code reaches the disk', async (_name, more, change, words) => {
    const github = await testGitHub();
    const number = pullFrom(github, 'feature', undefined, more);
    const event = github.comment(number, '/fix-integration');
    change(github, number);
    const { result, workspace } = await runAction(github, event);
    expect(result.status).toBe('refused');
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining(words)]);
    expect(existsSync(join(workspace, 'a.txt'))).toBe(false);
  });

  it('from a fork is still read by a job that runs no code, from the default branch', async () => {
    const github = await testGitHub();
    const number = pullFrom(github, 'feature', undefined, { fork: true });
    const { result, workspace } = await runAction(github, github.comment(number, STATUS));
    expect(result.status).toBe('success');
    expect(['README.md', 'a.txt'].map((path) => existsSync(join(workspace, path)))).toEqual([true, false]);
  });
});

describe('a head that moved after the request', () => {
  it.each([
    ['a comment', (github, number) => github.comment(number, STATUS)],
    ['a label', (github, number) => github.label(number, 'slice:status')],
    [
      'a dispatch',
      (github, number) => dispatch(github, { job: 'status', number, 'seen-head': github.resolve('feature') }),
    ],
  ])('is refused for %s, even when the commit bears our name', async (_name, ask) => {
    const github = await testGitHub();
    const number = pullFrom(github);
    const event = ask(github, number);
    const forged = github.remote.run(['commit-tree', 'feature^{tree}', '-p', 'feature', '-m', 'Fix a test'], {
      env: { GIT_AUTHOR_NAME: 'github-actions[bot]', GIT_COMMITTER_NAME: 'github-actions[bot]' },
    });
    github.activity.push({ ref: 'refs/heads/feature', before: github.resolve('feature'), timestamp: github.now() });
    github.git('update-ref', 'refs/heads/feature', forged);
    expect((await runAction(github, event)).result.status).toBe('refused');
    expect(github.replies(number)[0].body).toContain(`to ${forged.slice(0, 7)} after this job was asked for`);
  });

  it('is told by commit dates where the server keeps no record of pushes', async () => {
    const github = await testGitHub();
    const number = pullFrom(github);
    const event = github.comment(number, STATUS);
    const env = { GIT_COMMITTER_DATE: `${Math.ceil(Date.now() / 1000) + 600} +0000` };
    const later = github.remote.run(['commit-tree', 'feature^{tree}', '-p', 'feature', '-m', 'Later'], { env });
    github.git('update-ref', 'refs/heads/feature', later);
    github.fault({ path: /activity/, status: 404 });
    expect((await runAction(github, event)).result.error).toContain('The head moved');
  });

  it('is no move when an earlier job of ours moved it', async () => {
    const { github, number, ask } = await failingPull();
    const [first, ...queued] = [ask(), github.comment(number, STATUS), github.label(number, 'slice:status')];
    expect((await runAction(github, first, { model: await fixer() })).result.stopReason).toBe('green');
    for (const event of queued) expect((await runAction(github, event)).result.status).toBe('success');
  });
});

describe('the checkout', () => {
  it.each(['feat(x)-y', 'fix-#2', 'a@b+c,d', 'größe'])(
    'works on the branch %s, beside the default branch develop',
    async (head) => {
      const { github, start, ask } = await failingPull({ head, defaultBranch: 'develop' });
      const { result } = await runAction(github, ask(), { model: await fixer() });
      expect(result.stopReason).toBe('green');
      expect(github.git('rev-parse', `refs/heads/${head}`, `refs/heads/${head}^`)).toBe(
        `${result.fixed[0].commit}\n${start}`,
      );
    },
  );

  it('deepens a shallow clone whose base has moved, and takes its stored token out', async () => {
    const { github, start, ask } = await failingPull();
    github.push('main', { 'one.txt': '1\n' });
    const workspace = shallowCheckout(github, 'main');
    github.push('main', { 'two.txt': '2\n' });
    const { result } = await runAction(github, ask(), { model: await fixer(), workspace });
    expect([result.stopReason, github.resolve('feature^')]).toEqual(['green', start]);
    expect(readFileSync(join(workspace, '.git/config'), 'utf8')).not.toMatch(/extraheader/);
    expect(existsSync(join(workspace, '.git/shallow'))).toBe(false);
  });

  it.each([
    ["on a pull request's merge commit", {}],
    ['partial and sparse', { filter: true, sparse: '/README.md' }],
  ])('works in a checkout that is %s', async (_name, options) => {
    // The default branch's config is then a file that the checkout never needed.
    const { github, number, start, ask } = await failingPull({ files: { '.github/slicewright.yml': '{}\n' } });
    const merge = github.git('commit-tree', 'feature^{tree}', '-p', 'main', '-p', 'feature', '-m', 'Merge');
    github.git('update-ref', `refs/pull/${number}/merge`, merge);
    const workspace = checkoutOf(github, `refs/pull/${number}/merge`, options);
    const { result } = await runAction(github, ask(), { model: await fixer(), workspace });
    expect([result.error, result.stopReason, github.resolve('feature^')]).toEqual([undefined, 'green', start]);
    expect(readFileSync(join(workspace, '.git/config'), 'utf8')).not.toMatch(/credentials/);
    expect(existsSync(join(workspace, 'test/math.test.js'))).toBe(true);
  });

  it('fetches the submodules that it may, and names a private one without waiting for a password', async () => {
    const modules = { open: '../shop.git', closed: '../secret.git' };
    const text = Object.entries(modules).map(([name, url]) => `[submodule "${name}"]\npath = ${name}\nurl = ${url}\n`);
    const { github, ask } = await failingPull({ files: { '.gitmodules': text.join('') } });
    const links = Object.keys(modules).map((path) => ({ path, mode: '160000', oid: github.resolve('main') }));
    const linked = github.git('commit-tree', github.remote.writeTree('feature', links), '-p', 'feature', '-m', 'Link');
    github.git('update-ref', 'refs/heads/feature', linked);
    const { result, workspace } = await runAction(github, ask(), { model: await fixer() });
    expect(result.stopReason).toBe('green');
    expect(result.report).toMatch(/Submodules left empty, [^`]*`closed`\./);
    expect(existsSync(join(workspace, 'open/README.md'))).toBe(true);
  });

  it('takes its config from the default branch, never from the pull request', async () => {
    const files = { '.github/slicewright.yml': 'suite: { command: "true" }\n' };
    const { github, start, ask } = await failingPull({ files, config: { scope: { protect: ['src/**'] } } });
    const { result } = await runAction(github, ask(), { model: await fixingModel(steps([edit('a - b', 'a + b')])) });
    expect([result.final.failed, github.resolve('feature')]).toEqual([1, start]);
  });

  it.each([false, true])(
    'retires the plan of a merged pull request whose branch is gone (squashed: %s)',
    async (squash) => {
      const github = await testGitHub();
      github.push('plans', {
        'sessions/INDEX.md': sessionIndex(['round-totals', 'IN_PROGRESS', '[billing] Round totals']),
        'sessions/round-totals.md': '# Round totals\n',
      });
      const { result } = await runAction(github, github.merge(pullFrom(github, 'slice/round-totals'), { squash }));
      expect(result).toMatchObject({ job: 'retire', retired: [{ name: 'round-totals' }] });
    },
  );
});
