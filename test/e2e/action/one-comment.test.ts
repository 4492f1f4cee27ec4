// One job and one comment for each request, whatever GitHub does. `retire-session` stands for any job.
import { describe, expect, it } from 'vitest';
import { addFinishedSession, dispatch, pullFrom, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';

const ASK = '/slice retire-session';
const COMMENTS = /\/issues\/\d+\/comments$/;

async function issue() {
  const github = await testGitHub();
  return { github, number: github.openIssue() };
}

describe('one request, one job', () => {
  it('exits quietly on a second delivery, with our comment on page 3 and a pasted marker before it', async () => {
    const { github, number } = await issue();
    const event = github.comment(number, ASK);
    const pasted = `Mine\n\n<!-- slicewright report comment-${event.payload.comment.id} abc running -->`;
    const theirs = ['stranger', 'other[bot]'].map((login) => github.addComment(number, pasted, login));
    for (let i = 0; i < 210; i++) github.addComment(number, `Remark ${i}`, 'reader');

    expect((await runAction(github, event)).result.status).toBe('success');
    const earlier = github.requests.length;
    const second = await runAction(github, event);
    expect([second.code, second.result, second.summary]).toEqual([0, undefined, '']);
    expect(github.requests.slice(earlier).filter(({ method }) => method !== 'GET')).toEqual([]);
    expect(theirs.map(({ body }) => body)).toEqual([pasted, pasted]);
    expect(github.comments.filter(({ user }) => user.login === 'github-actions[bot]')).toHaveLength(1);
  });

  it('runs one of two deliveries that both found no comment', async () => {
    const { github, number } = await issue();
    const waiting = [];
    github.onRequest = ({ method, path }) =>
      method === 'POST' &&
      COMMENTS.test(path) &&
      new Promise((go) => waiting.push(go) === 2 && waiting.forEach((one) => one()));
    const event = dispatch(github, { job: 'retire-session', number });
    const runs = await Promise.all([runAction(github, event), runAction(github, event)]);
    expect(runs.map(({ result }) => result?.status).sort()).toEqual(['success', undefined]);
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining('✅')]);
  });

  it.each(['maintainer', 'their-app[bot]'])('knows its comment when the token belongs to %s', async (login) => {
    const { github, number } = await issue();
    const event = github.comment(number, ASK);
    const inputs = { 'github-token': github.mintToken(login) };
    await runAction(github, event, { inputs });
    expect((await runAction(github, event, { inputs })).result).toBeUndefined();
    expect(github.comments.map(({ user }) => user.login)).toEqual(['maintainer', login]);
  });

  it("leaves one reply when the token is a person's", async () => {
    const { github, number } = await issue();
    const event = github.comment(number, '/slice paln');
    const inputs = { 'github-token': github.mintToken('helper') };
    github.fault({ method: 'POST', path: COMMENTS, status: 502, afterWrite: true });
    await runAction(github, event, { inputs });
    await runAction(github, event, { inputs });
    expect(github.comments.map(({ user }) => user.login)).toEqual(['maintainer', 'helper']);
  });

  it('takes two steps of one run for two requests', async () => {
    const { github, number } = await issue();
    const [event, run] = [github.dispatchEvent({}), github.addRun()];
    const statuses = [];
    for (const job of ['status', 'retire-session', 'status']) {
      statuses.push((await runAction(github, event, { run, inputs: { job, number: String(number) } })).result?.status);
    }
    expect(statuses).toEqual(['success', 'success', undefined]);
    expect(github.replies(number)).toHaveLength(2);
  });

  it('runs again in the same comment when someone presses Re-run', async () => {
    const { github, number } = await issue();
    const event = github.comment(number, ASK);
    await runAction(github, event);
    addFinishedSession(github);
    await runAction(github, event, { env: { GITHUB_RUN_ATTEMPT: '2' } });
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining('retired 1 session plan')]);
  });

  it.each([true, false])('leaves one comment after a 502, when the comment was made: %s', async (afterWrite) => {
    const { github, number } = await issue();
    github.fault({ method: 'POST', path: COMMENTS, status: 502, afterWrite });
    await runAction(github, github.comment(number, ASK));
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining('✅')]);
  });
});

describe('a GitHub that is unwell', () => {
  it.each([
    ['secondary', 403, () => ({ 'retry-after': '2' })],
    [
      'primary',
      429,
      () => ({ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.ceil(Date.now() / 1000) + 1) }),
    ],
  ])('waits out a %s rate limit as told', async (_name, status, headers) => {
    const { github, number } = await issue();
    const isEdit = ({ method }) => method === 'PATCH';
    github.onRequest = (request) =>
      isEdit(request) &&
      !github.faults.length &&
      github.fault({ path: /comments/, status, message: 'Rate limit', headers: headers() });
    expect((await runAction(github, github.comment(number, ASK))).code).toBe(0);
    const [first, second, ...more] = github.requests.filter(isEdit);
    expect([first.status, second.status, more]).toEqual([status, 200, []]);
    expect(second.at - first.at).toBeGreaterThanOrEqual(1990);
  });

  it('works with none of the optional routes, and a git server that fails once', async () => {
    const github = await testGitHub();
    addFinishedSession(github);
    const number = pullFrom(github);
    github.fault({
      method: 'GET',
      path: /labels|activity|\/user$|issues\/\d+(?:\/comments)?$/,
      status: 404,
      times: Infinity,
    });
    github.fault({ path: /git-receive-pack$/, status: 502 });
    expect((await runAction(github, github.comment(number, ASK))).result.stopReason).toBe('retired');
    expect(github.replies(number)).toHaveLength(1);
  });

  it('names the permission when it may not comment, and runs nothing', async () => {
    const { github, number } = await issue();
    const inputs = { 'github-token': github.mintToken('github-actions[bot]', { issues: 'read', contents: 'write' }) };
    const { code, summary } = await runAction(github, github.comment(number, ASK), { inputs });
    expect([code, summary, github.gitRequests]).toEqual([3, expect.stringContaining('"issues: write"'), []]);
  });

  it("says to comment instead when a label on a fork's pull request brings a token that cannot reply", async () => {
    const github = await testGitHub();
    const event = github.label(pullFrom(github, 'feature', undefined, { fork: true }), 'slice:fix-integration');
    const inputs = { 'github-token': github.mintToken('github-actions[bot]', { issues: 'read' }) };
    const { summary, log } = await runAction(github, event, { inputs });
    expect(summary).toContain('never does so for a fork');
    expect(log).toContain('ask with a comment there');
  });

  it('leaves the report to the post step when the last edit is refused', async () => {
    const { github, number } = await issue();
    github.fault({ method: 'PATCH', path: /comments/, status: 403 });
    const { result } = await runAction(github, github.comment(number, ASK));
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining(result.report)]);
  });

  it('writes the report anew when its comment was deleted', async () => {
    const { github, number } = await issue();
    github.onRequest = ({ method }) => method === 'PATCH' && github.comments.pop();
    await runAction(github, github.comment(number, ASK));
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining('✅')]);
  });
});
