// The built App under load: signed deliveries from many repositories, against a GitHub that only counts.
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOK_AFTER_MS } from '../../app/watch-run.ts';
import { startApp } from '../support/app.ts';
import { deliver } from '../support/github/index.ts';

const SECRET = 'dummy-webhook-secret';
const COMMAND_EVERY = 20;
const REPOSITORIES = 200;
const INSTALLATIONS = 10;
const SENDERS = 25;
const API_LATENCY_MS = 50;
/** Real payloads are about this large, mostly with URLs. */
const PADDING = 'x'.repeat(12_000);
/** Has the App report its memory, after a full collection, when it is sent a message. */
const PROBE = `data:text/javascript,process.on('message',()=>{gc();process.send(process.memoryUsage())})`;

function eventOf(index: number) {
  const isCommand = index % COMMAND_EVERY === 0;
  const place = Math.floor(index / COMMAND_EVERY) % REPOSITORIES;
  const user = { login: 'maintainer', type: 'User' };
  const body = isCommand
    ? '/fix-integration'
    : ['Looks good.', 'See:\n```\n/fix-integration\n```', 'Thanks!'][index % 3];
  const payload = {
    action: 'created',
    comment: { id: index + 1, body, user, created_at: new Date().toISOString() },
    issue: { number: index + 1, title: 'A change', body: '', state: 'open', pull_request: { merged_at: null } },
    // Any call about a quiet repository is a stray one.
    repository: { name: `${isCommand ? 'busy' : 'quiet'}-${place}`, owner: { login: 'acme' }, default_branch: 'main' },
    installation: { id: 1 + (place % INSTALLATIONS) },
    sender: user,
    padding: PADDING,
  };
  return { name: 'issue_comment', id: randomUUID(), payload };
}

async function startCountingGitHub() {
  const seen = { keys: [] as string[], calls: 0, strayCalls: 0, tokens: 0 };
  function answer(method: string, path: string, body: string): [number, object?] {
    seen.calls++;
    if (path.includes('/quiet-')) seen.strayCalls++;
    if (path.endsWith('/access_tokens')) {
      const expires_at = new Date(Date.now() + 3_600_000).toISOString();
      return [201, { token: `dummy-token-${++seen.tokens}`, expires_at }];
    }
    if (path.endsWith('/permission')) return [200, { permission: 'write' }];
    if (path.includes('/pulls/')) return [200, { state: 'open', head: { sha: 'a'.repeat(40) } }];
    // No run is ever listed, so nothing here hides a second dispatch.
    if (path.endsWith('/runs')) return [200, { workflow_runs: [] }];
    if (!path.endsWith('/dispatches')) return method === 'GET' ? [200, []] : [201, {}];
    seen.keys.push(JSON.parse(body).inputs.key);
    return [204];
  }
  const server = createServer(async (request, response) => {
    const [body] = await Promise.all([text(request), sleep(API_LATENCY_MS)]);
    const [status, data] = answer(request.method, request.url.split('?')[0], body);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(data));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { seen, server, host: `127.0.0.1:${server.address().port}` };
}

/** Every tenth command is delivered twice. Memory is read after the first fifth of the deliveries, and at the end. */
export async function measureApp({ deliveries = 5000 } = {}) {
  const { seen, server, host } = await startCountingGitHub();
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const PRIVATE_KEY = privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();
  const env = { APP_ID: '42', PRIVATE_KEY, WEBHOOK_SECRET: SECRET, GHE_HOST: host };
  const app = await startApp(env, { flags: ['--expose-gc', '--import', PROBE] });
  const times: number[] = [];
  const statuses: number[] = [];
  let next = 0;

  async function send(event) {
    const started = performance.now();
    const response = await deliver(app.url, event, SECRET);
    await response.text();
    times.push(performance.now() - started);
    statuses.push(response.status);
  }
  async function sendUpTo(end: number) {
    const sender = async () => {
      while (next < end) {
        const index = next++;
        const event = eventOf(index);
        await send(event);
        if (index % (COMMAND_EVERY * 10) === 0) await send(event);
      }
    };
    await Promise.all(Array.from({ length: SENDERS }, sender));
    // Commands that were answered with 202 are still in hand.
    for (let calls = -1; calls !== seen.calls; await sleep(1000)) calls = seen.calls;
    // Each command is held until the App has looked whether its run began.
    await sleep(LOOK_AFTER_MS + 1000);
    app.child.send('memory');
    const [{ heapUsed, rss }] = await once(app.child, 'message');
    return { heapMiB: heapUsed / 2 ** 20, rssMiB: rss / 2 ** 20 };
  }

  try {
    const early = await sendUpTo(deliveries / 5);
    const late = await sendUpTo(deliveries);
    const commands = Math.ceil(deliveries / COMMAND_EVERY);
    const dispatched = new Set(seen.keys).size;
    times.sort((a, b) => a - b);
    return {
      ...{ deliveries, commands, repositories: Math.min(commands, REPOSITORIES) },
      ...{ lost: commands - dispatched, doubled: seen.keys.length - dispatched },
      failed: statuses.filter((status) => status >= 300).length,
      ...{ strayCalls: seen.strayCalls, callsPerCommand: seen.calls / commands, tokens: seen.tokens },
      ...{ p50Ms: times[Math.floor(times.length / 2)], p99Ms: times[Math.floor(times.length * 0.99)] },
      memory: { early, late },
    };
  } finally {
    app.child.kill('SIGKILL');
    server.close().closeAllConnections();
  }
}
