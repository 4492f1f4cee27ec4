import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { spawnApp, startApp } from '../support/app.ts';
import { deliver } from '../support/github/index.ts';
import { scratchFolder } from '../support/scratch.ts';
import { eventually, manifest, openApp, openGitHub, setUp } from './setup.ts';

test.each([
  [{ WEBHOOK_SECRET: '' }, 'Set WEBHOOK_SECRET'],
  [{ WEBHOOK_SECRET: 'development' }, 'Set WEBHOOK_SECRET'],
  [{ APP_ID: '' }, 'Set APP_ID'],
  [{ PRIVATE_KEY: '-----BEGIN RSA PRIVATE KEY-----\nAAAA\n-----END RSA PRIVATE KEY-----' }, 'Set PRIVATE_KEY'],
  [{ PORT: 'eighty' }, 'PORT cannot be'],
])('it refuses to start with %j', async (env, advice) => {
  const app = spawnApp({ APP_ID: '42', WEBHOOK_SECRET: 'dummy-webhook-secret', ...env });
  expect(await app.exit).toBe(2);
  expect(app.log()).toContain(advice);
});

test('it turns away what is unsigned, missigned or too large, and stays healthy', async () => {
  const { github, app, issue } = await setUp();
  const event = github.comment(issue, '/slice plan');
  const hook = `${app.url}/api/github/webhooks`;
  const large = 'x'.repeat(6 * 2 ** 20);
  const answers = [
    await deliver(app.url, event, 'development'),
    await fetch(hook, { method: 'POST', body: JSON.stringify(event.payload) }),
    await deliver(app.url, { ...event, payload: { ...event.payload, large } }),
    await fetch(hook, { method: 'POST', body: new Blob([large]).stream(), duplex: 'half' }),
    await fetch(`${app.url}/elsewhere`),
    await deliver(app.url, { ...event, name: 'ping', payload: { zen: 'Keep it simple.' } }),
    await fetch(`${app.url}/healthz`),
  ];
  expect(answers.map(({ status }) => status)).toEqual([400, 400, 413, 413, 404, 200, 200]);
  expect(github.runs).toEqual([]);
});

test('on SIGTERM it finishes the command in hand and exits with 0', async () => {
  const { github, app, issue } = await setUp();
  github.onRequest = ({ path }) => path.endsWith('/permission') && app.logged(/Finishing the deliveries/);
  expect((await deliver(app.url, github.comment(issue, '/slice plan'))).status).toBe(202);

  app.child.kill('SIGTERM');

  expect(await app.exit).toBe(0);
  expect(github.runs).toHaveLength(1);
});

test('at start it asks again, oldest first, for the deliveries that nobody confirmed', async () => {
  const { github } = await openGitHub();
  const attempt = (id: number, guid: string, status_code: number, more = {}) => {
    return { id, guid, status_code, event: 'issue_comment', action: 'created', delivered_at: github.now(), ...more };
  };
  const longAgo = { delivered_at: new Date(Date.now() - 3_600_000).toISOString() };
  github.deliveries.push(
    attempt(1, 'mended', 200),
    attempt(2, 'unconfirmed', 202),
    attempt(3, 'not ours', 502, { action: 'edited' }),
    ...[4, 5, 6].map((id) => attempt(id, 'just tried again', 500)),
    ...[7, 8, 9].map((id) => attempt(id, 'due again', 500, longAgo)),
    ...Array.from({ length: 120 }, (_, i) => attempt(100 + i, `fine ${i}`, 200)),
    attempt(10, 'mended', 502),
    attempt(11, 'timed out', 0),
  );

  await (await openApp(github)).logged(/Asked GitHub again/);

  expect(github.redelivered).toEqual([11, 7, 2]);
});

test('it registers from app.yml, and then starts from what it saved', async () => {
  const { github, issue } = await openGitHub();
  const { id, privateKey: pem, webhookSecret: webhook_secret } = github.app;
  const conversions = createServer((request, response) => {
    const known = request.method === 'POST' && request.url === '/api/v3/app-manifests/the-code/conversions';
    response.writeHead(known ? 201 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ id, pem, webhook_secret, html_url: `${github.url}/apps/slicewright` }));
  });
  await once(conversions.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void conversions.close());
  const cwd = scratchFolder();
  const GHE_HOST = `127.0.0.1:${conversions.address().port}`;

  const register = spawnApp({ GHE_HOST }, { cwd, args: ['register', 'https://bot.example.com/', '--org', 'acme'] });
  onTestFinished(() => void register.child.kill('SIGKILL'));
  const [, link, state] = await register.logged(/Open (\S+state=(\S+))\n/);
  const page = await (await fetch(link)).text();
  const sent = JSON.parse(/value="([^"]+)"/.exec(page)[1].replaceAll('&#34;', '"'));
  expect(page).toContain(`action="http://${GHE_HOST}/organizations/acme/settings/apps/new?state=${state}"`);
  expect(sent).toMatchObject({ ...manifest, hook_attributes: { url: 'https://bot.example.com/api/github/webhooks' } });
  expect((await fetch(`${sent.redirect_url}?code=another&state=wrong`)).status).toBe(404);
  await fetch(`${sent.redirect_url}?code=the-code&state=${state}`);
  expect(await register.exit).toBe(0);
  expect(register.log()).not.toContain(webhook_secret);
  expect(statSync(join(cwd, '.env')).mode & 0o777).toBe(0o600);

  const saved = readFileSync(join(cwd, '.env'), 'utf8');
  expect(await spawnApp({ GHE_HOST }, { cwd, args: ['register', 'https://bot.example.com'] }).exit).toBe(2);
  expect(readFileSync(join(cwd, '.env'), 'utf8')).toBe(saved);

  const app = await startApp({ GHE_HOST: github.appEnv.GHE_HOST }, { cwd });
  onTestFinished(() => void app.child.kill('SIGKILL'));
  await deliver(app.url, github.comment(issue, '/slice status'));
  await eventually(() => expect(github.runs).toHaveLength(1));
});

test('app.yml is private and cannot touch code', () => {
  expect(manifest.public).toBe(false);
  expect(Object.keys(manifest.default_permissions).sort()).toEqual(['actions', 'issues', 'metadata', 'pull_requests']);
});
