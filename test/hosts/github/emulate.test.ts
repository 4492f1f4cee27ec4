// Our stand-in could share our mistakes, so the adapter also meets a GitHub that someone else wrote.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createEmulator } from 'emulate';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createCheckRun } from '../../../src/hosts/github/check-runs.ts';
import { connect } from '../../../src/hosts/github/client.ts';
import { guessLogin, listMarked } from '../../../src/hosts/github/comments.ts';
import { createLabels } from '../../../src/hosts/github/labels.ts';
import { ensurePullRequest } from '../../../src/hosts/github/pull-requests.ts';
import { appPusher } from '../../../src/hosts/github/pusher.ts';
import { ReportComment } from '../../../src/hosts/github/report-comment.ts';
import { readThread } from '../../../src/hosts/github/subject.ts';
import { md } from '../../../src/markdown/write.ts';
import { authorize } from '../../../src/triggers/authorize.ts';
import { whyNotOnPullRequest } from '../../../src/triggers/places.ts';

const REPO = '/repos/octocat/shop';
let emulator, site, client, head;
const call = async (route: string, fields = {}) => (await client.request(route.replace('~', REPO), fields)).data;

beforeAll(async () => {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const url = `http://127.0.0.1:${port}`;
  const permissions = { contents: 'write', pull_requests: 'write', issues: 'write' };
  const github = {
    users: [{ login: 'octocat' }, { login: 'stranger' }],
    repos: [{ owner: 'octocat', name: 'shop', auto_init: true }],
    apps: [
      {
        app_id: 42,
        slug: 'pusher',
        name: 'Pusher',
        permissions,
        installations: [{ installation_id: 7, account: 'octocat' }],
      },
    ],
  };
  const tokens = { dummy: { login: 'octocat', scopes: ['repo', 'user'] } };
  emulator = await createEmulator({ service: 'github', port, baseUrl: url, seed: { tokens, github } });
  site = { serverUrl: url, apiUrl: url, graphqlUrl: `${url}/graphql`, owner: 'octocat', repo: 'shop' };
  client = connect(site, async () => 'token dummy', console.log);
  head = (await call('GET ~/git/ref/heads/main')).object.sha;
});
afterAll(() => emulator.close());

it('knows who we are, and who may ask', async () => {
  expect(await guessLogin(client)).toBe('octocat');
  expect((await authorize(client, 'octocat')).allowed).toBe(true);
  expect((await authorize(client, 'stranger')).allowed).toBe(false);
});

it('makes, finishes and finds a comment on a later page', async () => {
  const { number } = await call('POST ~/issues', { title: 'Round totals', body: 'To cents.' });
  expect(await readThread(client, number)).toMatchObject({ title: 'Round totals', body: 'To cents.' });
  for (let i = 0; i < 101; i++) await call(`POST ~/issues/${number}/comments`, { body: `Remark ${i}` });
  const comment = new ReportComment(client, { number, key: 'comment-1', writer: 'w', runUrl: undefined });
  expect(await comment.begin('Starting')).toBe(true);
  await comment.finish('Done', ['a'.repeat(40)]);
  const found = { key: 'comment-1', author: 'octocat', state: 'finished', commits: ['a'.repeat(16)] };
  expect(await listMarked(client, number)).toMatchObject([found]);
});

it('creates labels', async () => {
  const jobs = [{ name: 'plan', summary: 'Plan a slice' }];
  await createLabels(client, jobs);
  await createLabels(client, jobs);
  expect((await call('GET ~/labels')).filter(({ name }) => name === 'slice:plan')).toHaveLength(1);
});

it('opens, updates and reads a pull request', async () => {
  await call('POST ~/git/refs', { ref: 'refs/heads/slice/billing', sha: head });
  const wanted = { head: 'slice/billing', base: 'main', title: 'Billing', body: 'First', draft: false };
  const around = { login: 'octocat', graphqlUrl: site.graphqlUrl, compareUrl: '' };
  const { number } = await ensurePullRequest(client, wanted, around);
  expect((await ensurePullRequest(client, { ...wanted, body: 'Second' }, around)).number).toBe(number);
  const { body, pull } = await readThread(client, number);
  expect([body, pull.head.ref, pull.head.sha]).toEqual(['Second', 'slice/billing', head]);
  expect(whyNotOnPullRequest({ name: 'audit', places: ['open-pull-request'], runsCode: true }, pull)).toBeUndefined();
});

it('sets a check run', async () => {
  const annotations = [{ path: 'README.md', line: 1, level: 'warning', message: 'Look' }];
  await createCheckRun(
    client,
    { name: 'audit', commit: head, conclusion: 'neutral', title: 'One', summary: md`Some`, annotations },
    undefined,
  );
  const { check_runs } = await call(`GET ~/commits/${head}/check-runs`);
  expect(check_runs).toMatchObject([{ name: 'audit', conclusion: 'neutral', output: { annotations_count: 1 } }]);
});

it("gets an App's token that works", async () => {
  const privateKey = emulator.generatedSecrets.find(({ id }) => id === '42').value;
  const pusher = await appPusher(site, { id: '42', privateKey }, () => undefined, console.log);
  const token = await pusher.token();
  const asApp = connect(site, async () => `token ${token}`, console.log);
  expect(pusher.login).toBe('pusher[bot]');
  expect((await asApp.request(`GET ${REPO}`)).data.name).toBe('shop');
});
