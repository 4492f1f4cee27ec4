// Who may ask, and in which words. `retire-session` stands for any job, since it needs no model.
import { describe, expect, it } from 'vitest';
import { addFinishedSession, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';

const ASK = '/slice retire-session';

async function issue() {
  const github = await testGitHub();
  return { github, number: github.openIssue() };
}

describe('a request', () => {
  it('runs from a comment to a push, one comment, the summary and the result', async () => {
    const { github, number } = await issue();
    const before = addFinishedSession(github);
    const { code, result, outputs, summary, run } = await runAction(
      github,
      github.comment(number, `\n  /Slice Retire-Session\r\nthanks`),
    );

    expect([code, outputs.status]).toEqual([0, 'success']);
    expect(result).toMatchObject({ job: 'retire-session', stopReason: 'retired', usage: { modelCalls: 0 } });
    expect(github.pushes()).toEqual([
      { ref: 'refs/heads/plans', before, after: result.commit, login: 'github-actions[bot]' },
    ]);
    expect(github.git('log', '-1', '--format=%an', 'plans')).toBe('github-actions[bot]');
    expect(github.replies(number).map(({ body }) => body)).toEqual([expect.stringContaining(result.report)]);
    expect(result.report).toContain(run.html_url);
    expect(result.report).toContain(`${github.home}/blob/plans/sessions/_archived/round-totals.md`);
    expect(summary).toBe(`${result.report}\n`);
    const writes = github.requests.filter(({ method, path }) => method !== 'GET' && path.includes('comments'));
    expect(writes.map(({ method, body }) => [method, body.body.includes('running')])).toEqual([
      ['POST', true],
      ['PATCH', false],
    ]);
    expect(new Set(github.requests.map(({ headers }) => headers['x-github-api-version']))).toEqual(
      new Set(['2022-11-28']),
    );
  });

  it('runs from a label in any case, and creates the other labels once', async () => {
    const { github, number } = await issue();
    expect((await runAction(github, github.label(number, 'Slice:Retire-Session'))).result.status).toBe('success');
    expect([...github.labels.keys()]).toEqual(expect.arrayContaining(['slice:plan', 'slice:fix-integration']));

    github.labels.delete('slice:plan');
    await runAction(github, github.label(number, 'Slice:Retire-Session'));
    expect(github.labels.has('slice:plan')).toBe(false);
    expect(github.replies(number)).toHaveLength(2);
  });

  it('runs on a schedule, whose event names no default branch', async () => {
    const github = await testGitHub(undefined, undefined, { defaultBranch: 'develop' });
    addFinishedSession(github);
    const { result, summary } = await runAction(github, github.scheduleEvent());
    expect(result.stopReason).toBe('retired');
    expect(summary).toContain('retired 1 session plan');
    expect(github.comments).toEqual([]);
  });

  it('runs from the inputs job, number and args', async () => {
    const { github, number } = await issue();
    addFinishedSession(github);
    const inputs = { job: 'retire-session', number: String(number), args: '--dry-run' };
    const { result } = await runAction(github, { ...github.scheduleEvent(), name: 'push' }, { inputs });
    expect(result.stopReason).toBe('dry-run');
    expect(github.replies(number)).toHaveLength(1);
  });

  it.each([
    [{ job: 'retire-session', number: 'twelve' }, 'cannot be "twelve"'],
    [{ job: 'paln' }, '/slice plan'],
    [{ job: 'retire-session', number: '99' }, 'no issue or pull request #99'],
    [{ job: 'retire-session', 'app-id': '42' }, 'needs "private-key"'],
    [{ job: 'retire-session', 'commit-through-api': 'maybe' }, 'true or false'],
  ])('fails the step for the inputs %j', async (inputs, words) => {
    const github = await testGitHub();
    const { code, log } = await runAction(github, github.dispatchEvent({}), { inputs });
    expect([code, log]).toEqual([2, expect.stringContaining(words)]);
  });

  it('is refused with the line of a fault in the config', async () => {
    const github = await testGitHub(undefined, { limts: {} });
    const number = github.openIssue();
    expect((await runAction(github, github.comment(number, ASK))).code).toBe(2);
    expect(github.replies(number)[0].body).toMatch(/slicewright.yml:1: unknown key "limts". Did you mean "limits"/);
  });
});

describe('what is no request', () => {
  it.each([
    ['a quotation', '> /fix-integration'],
    ['a code fence', '```\n/fix-integration\n```'],
    ['inline code that spans lines', 'Try `this\n/fix-integration\nagain`'],
    ['an HTML comment', '<!--\n/fix-integration\n-->'],
    ['mid-sentence', 'Please /fix-integration now'],
    ['another command', '/fix-integration-v2'],
    ['a plain remark', 'Looks good'],
    ["a bot's comment", ASK, 'other[bot]'],
    ['a deleted author', ASK, null],
    ['an edited comment', ASK, 'maintainer', 'edited'],
  ])('%s makes no API call', async (_name, body, login = 'maintainer', action = 'created') => {
    const { github, number } = await issue();
    const event = github.comment(number, body, login);
    event.payload.action = action;
    const { code, postCode, result } = await runAction(github, event);
    expect([code, postCode, result, github.requests, github.gitRequests]).toEqual([0, 0, undefined, [], []]);
  });

  it.each([
    ['/slice paln', 'Did you mean `/slice plan`?'],
    ['/fix-integration', 'runs on an open pull request, and this is an issue'],
    ['/slice help', '| `/slice cancel` |'],
    ['/slice cancel', 'nothing to cancel'],
  ])('%s gets one short reply', async (body, words) => {
    const { github, number } = await issue();
    expect((await runAction(github, github.comment(number, body))).code).toBe(0);
    expect(github.replies(number).map((reply) => reply.body)).toEqual([expect.stringContaining(words)]);
    expect(github.gitRequests).toEqual([]);
  });
});

it('/slice cancel spares a job that was asked for while its own runner started', async () => {
  const { github, number } = await issue();
  const [earlier, run, later] = [1, 2, 3].map((id) =>
    github.addRun({ display_title: `slicewright-${number} issue_comment ${id}` }),
  );
  await runAction(github, github.comment(number, '/slice cancel'), { run });
  expect([earlier.conclusion, later.conclusion]).toEqual(['cancelled', null]);
});

describe('who may ask', () => {
  it.each([
    ['a reader comments', (github, number) => github.comment(number, ASK, 'reader'), 1],
    ['a triage user labels', (github, number) => github.label(number, 'slice:retire-session', 'triager'), 1],
    ['Copilot, who is no user, comments', (github, number) => github.comment(number, ASK, 'Copilot'), 0],
    [
      'the look-up fails',
      (github, number) => (github.fault({ path: /permission$/, status: 403 }), github.comment(number, ASK)),
      1,
    ],
  ])('nothing runs when %s', async (_name, ask, replies) => {
    const { github, number } = await issue();
    const { code, result } = await runAction(github, ask(github, number));
    expect([code, result.status, github.gitRequests]).toEqual([0, 'refused', []]);
    expect(github.replies(number)).toHaveLength(replies);
  });
});
