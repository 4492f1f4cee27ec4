import { expect, test } from 'vitest';
import { textDigest } from '../../src/triggers/request.ts';
import { deliver } from '../support/github/index.ts';
import { openApp, setUp } from './setup.ts';

const DISPATCH = /dispatches$/;
const bodies = (github, number) => github.replies(number).map(({ body }) => body);

test('a command is authorized, acknowledged and dispatched on the default branch, with what was seen', async () => {
  const { github, app, pull } = await setUp({ defaultBranch: 'develop', enterprise: true });
  const event = github.comment(pull, '/fix-integration\r\nthanks');

  expect(await app.send(event)).toBe(200);

  const { comment, issue } = event.payload;
  expect(github.runs).toMatchObject([{ ref: 'develop' }]);
  expect(github.runs[0].inputs).toEqual({
    job: 'fix-integration',
    number: String(pull),
    key: `comment-${comment.id}`,
    sender: 'maintainer',
    'seen-head': github.resolve('refs/heads/feat(x)-größe#2'),
    'seen-text': textDigest(issue),
    'seen-at': comment.created_at,
  });
  expect(github.reactions).toMatchObject([{ comment: comment.id, content: 'eyes' }]);
  expect(github.replies(pull)).toEqual([]);
  expect(github.requests.filter(({ status }) => status >= 400)).toEqual([]);
  expect(new Set(github.requests.map(({ headers }) => headers['x-github-api-version']))).toEqual(
    new Set(['2022-11-28']),
  );
});

test('commands in any case, labels and the merge of a slice each start their job, on one token', async () => {
  const { github, app, issue, pull, openPull } = await setUp();
  await app.send(github.comment(pull, '\r\n\r\n     /Fix-Integration'));
  await app.send(github.label(issue, 'Slice:Plan'));
  await app.send(github.label(pull, 'slice:fix-integration'));
  await app.send(github.merge(openPull('slice/billing'), { login: 'github-merge-queue[bot]' }));

  expect(github.runs.map(({ inputs }) => inputs.job)).toEqual(['fix-integration', 'plan', 'fix-integration', 'retire']);
  expect(github.requests.filter(({ path }) => path.endsWith('/access_tokens'))).toHaveLength(1);
});

test('what is no command costs no API call', async () => {
  const { github, app, issue, pull, openPull } = await setUp();
  const edited = github.comment(pull, '/fix-integration');
  edited.payload.action = 'edited';
  const events = [
    ...['> /fix-integration', '```\n/fix-integration\n```', '`a\n/fix-integration\nb`', '<!--\n/fix-integration\n-->']
      .concat('Try /fix-integration here', '/fix-integration-v2')
      .map((body) => github.comment(pull, body)),
    edited,
    github.comment(pull, '/fix-integration', 'github-actions[bot]'),
    github.comment(pull, '/fix-integration', null),
    github.label(issue, 'bug'),
    github.label(issue, 'slice:plan', 'triage[bot]'),
    github.merge(openPull('feature')),
  ];
  for (const event of events) expect(await app.send(event)).toBe(200);

  expect(github.requests.filter(({ path }) => path !== '/app/hook/deliveries')).toEqual([]);
});

test('a mistake, a fork, a closed pull request and a deleted head each get one reply and no run', async () => {
  const { github, app, issue, openPull } = await setUp();
  const closed = openPull('closed');
  github.closeIssue(closed);
  const cases = [
    [github.openIssue(), '/slice paln', 'Did you mean `/slice plan`?'],
    [issue, '/fix-integration', 'runs on an open pull request, and this is an issue'],
    [github.openIssue(), '/slice help', '| `/slice fix-integration'],
    [closed, '/fix-integration', 'Reopen it'],
    [openPull('theirs', { fork: true }), '/fix-integration', 'never does so for a fork'],
    [openPull('gone', { fork: 'deleted' }), '/fix-integration', 'was deleted'],
  ] as const;
  for (const [number, body, reply] of cases) {
    await app.send(github.comment(number, body));
    expect(bodies(github, number)).toEqual([expect.stringContaining(reply)]);
  }
  expect(github.runs).toEqual([]);
});

test('only write access starts or cancels a job, and a failed look-up refuses', async () => {
  const { github, app, issue, pull } = await setUp();
  const running = github.addRun({ display_title: `slicewright-${pull} fix-integration comment-1` });
  await app.send(github.comment(pull, '/fix-integration', 'reader'));
  await app.send(github.comment(pull, '/slice cancel', 'reader'));
  await app.send(github.label(issue, 'slice:plan', 'triager'));
  expect(await app.send(github.comment(pull, '/fix-integration', 'Copilot'))).toBe(200);
  github.fault({ path: /permission$/, status: 403 });
  const unchecked = github.comment(issue, '/slice plan');
  await app.send(unchecked);
  // They were told to ask again, so the first request must stay refused, even at another copy.
  await (await openApp(github)).send(unchecked);

  expect(bodies(github, pull)).toEqual(Array(2).fill(expect.stringContaining('needs write access')));
  expect(bodies(github, issue)).toEqual([expect.stringContaining('`triager`'), expect.stringContaining('did not say')]);
  expect(github.runs).toEqual([running]);
  expect(running.status).toBe('in_progress');
  expect(github.reactions).toEqual([]);
});

test('one delivery, sent twice and to two copies, makes one run or one reply', async () => {
  const { github, app, issue, pull } = await setUp();
  const copy = await openApp(github);
  const events = [github.comment(pull, '/fix-integration'), github.comment(issue, '/slice paln')];
  const label = github.label(issue, 'slice:plan');

  await Promise.all([...events, label].flatMap((event) => [app, app, copy].map(({ send }) => send(event))));
  const restarted = await openApp(github);
  await Promise.all(events.map(restarted.send));

  expect(github.runs.map(({ inputs }) => inputs.job).sort()).toEqual(['fix-integration', 'plan']);
  expect(github.replies(issue)).toHaveLength(1);
});

test('a 502 doubles neither a dispatch nor a reply that GitHub did make, and loses none that it did not', async () => {
  const { github, app, issue, pull } = await setUp();
  for (const afterWrite of [true, false]) {
    github.fault({ path: DISPATCH, status: 502, afterWrite });
    github.fault({ method: 'POST', path: /\d\/comments$/, status: 502, afterWrite });
    await app.send(github.comment(pull, '/fix-integration'));
    await app.send(github.comment(issue, '/slice paln'));
  }
  expect(github.runs).toHaveLength(2);
  expect(github.replies(issue)).toHaveLength(2);
});

test('a dispatch that keeps failing is not confirmed, and runs when it is delivered again', async () => {
  const { github, app, issue } = await setUp();
  const event = github.comment(issue, '/slice plan');
  github.fault({ path: DISPATCH, status: 503, times: 3 });

  expect((await deliver(app.url, event)).status).toBe(202);
  await app.logged(/Server Error/);
  expect(github.runs).toEqual([]);
  expect(await app.send(event)).toBe(200);
  expect(github.runs).toHaveLength(1);
});

test("our reply is found on page 3, and someone's copy of its marker is not taken for it", async () => {
  const { github, app, issue } = await setUp();
  const event = github.comment(issue, '/slice paln');
  github.addComment(issue, `<!-- slicewright reply comment-${event.payload.comment.id} -->`, 'reader');
  for (let i = 0; i < 210; i++) github.addComment(issue, 'Me too', 'reader');

  await app.send(event);
  await (await openApp(github)).send(event);

  expect(bodies(github, issue)).toEqual([expect.stringContaining('Did you mean')]);
});

test('cancel stops the runs of its own pull request, and a late copy of it stops no later run', async () => {
  const { github, app, pull } = await setUp();
  const other = github.addRun({ display_title: `slicewright-${pull}0 plan comment-1` });
  await app.send(github.comment(pull, '/fix-integration'));
  await app.send(github.comment(pull, '/slice status'));
  github.runs[1].status = 'in_progress';
  const cancel = github.comment(pull, '/slice cancel');

  await app.send(cancel);
  await app.send(github.comment(pull, '/slice status'));
  await (await openApp(github)).send(cancel);

  expect(github.runs.map((run) => run.conclusion)).toEqual([other.conclusion, 'cancelled', 'cancelled', null]);
  expect(other.conclusion).toBeNull();
  expect(bodies(github, pull)).toEqual([expect.stringContaining('Cancelled 2 runs')]);
});

test('a cancel that is first delivered late spares what was asked for since', async () => {
  const { github, app, pull } = await setUp();
  const events = ['/fix-integration', '/slice cancel', '/slice status'].map((body) => github.comment(pull, body));
  for (const i of [2, 0, 1]) await app.send(events[i]);
  expect(github.runs.map(({ inputs, conclusion }) => [inputs.job, conclusion])).toEqual([
    ['status', null],
    ['fix-integration', 'cancelled'],
  ]);
});

test('a missing workflow and a refused dispatch get a reply with the fix', async () => {
  const { github, app, issue } = await setUp();
  for (const [status, message, fix] of [
    [404, 'Not Found', 'slicewright init --app'],
    [403, 'Resource not accessible by integration', 'actions: write'],
    [422, 'Cannot trigger a workflow_dispatch on a disabled workflow', 'Enable the workflow'],
  ] as const) {
    github.fault({ path: DISPATCH, status, message });
    await app.send(github.comment(issue, '/slice plan'));
    expect(bodies(github, issue).at(-1)).toContain(fix);
  }
  expect(github.runs).toEqual([]);
});

test('routes that a dispatch can do without may be missing', async () => {
  const { github, app, pull } = await setUp();
  github.fault({ path: /reactions$|runs$|comments$|pulls\/\d+$/, status: 404, times: Infinity });
  await app.send(github.comment(pull, '/fix-integration'));
  expect(github.runs).toHaveLength(1);
});

test('primary and secondary rate limits are waited out as told', async () => {
  const { github, app, issue } = await setUp();
  const reset = Math.ceil(Date.now() / 1000);
  const primary = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(reset) };
  github.fault({ path: /permission$/, status: 403, message: 'API rate limit exceeded', headers: primary });
  github.fault({ path: DISPATCH, status: 403, message: 'secondary rate limit', headers: { 'retry-after': '1' } });

  await app.send(github.comment(issue, '/slice plan'));

  const times = (path: RegExp) => github.requests.filter((request) => path.test(request.path)).map(({ at }) => at);
  expect(times(/permission$/)[1]).toBeGreaterThanOrEqual(reset * 1000);
  expect(times(DISPATCH)[1] - times(DISPATCH)[0]).toBeGreaterThanOrEqual(990);
  expect(github.runs).toHaveLength(1);
  expect(github.replies(issue)).toEqual([]);
});
