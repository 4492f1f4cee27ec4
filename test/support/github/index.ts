// A stand-in for GitHub with one repository, over real HTTP on loopback. Tests, the demo and the benchmark share it.
import { createHmac, generateKeyPairSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRemote } from './remote.ts';
import { type Fault, handlerOf } from './server.ts';
import { createWorld, type GitHubEvent, INSTALLATION_ID } from './world.ts';

export { runAction, startAction } from './runner.ts';
export type { GitHubEvent };
export type GitHub = Awaited<ReturnType<typeof startGitHub>>;

const WEBHOOK_SECRET = 'dummy-webhook-secret';
const WRITE_ALL = { contents: 'write', issues: 'write', pull_requests: 'write', checks: 'write', actions: 'write' };

// Making a key takes a while, so it is made once, and only when an App is in play.
let keys: { publicKey: string; privateKey: string } | undefined;
const appKeys = () =>
  (keys ??= generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs1', format: 'pem' },
  }));

/** `from` is a local repository whose branches are copied. With `enterprise`, a dispatch answers 204 and no run id. */
export async function startGitHub({ from = undefined as string, defaultBranch = 'main', enterprise = false } = {}) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const url = `http://${host}`;
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'slicewright-github-')));
  const remote = createRemote(folder, defaultBranch, from);
  const world = createWorld(url, remote, defaultBranch);

  const tokens = new Map();
  function mintToken(login: string, permissions: Record<string, string> = WRITE_ALL, expires = Infinity) {
    const token = `dummy-github-token-${randomBytes(12).toString('hex')}`;
    tokens.set(token, { login, permissions: { ...permissions }, expires, revoked: false });
    return token;
  }

  function push(...[branch, ...rest]: Parameters<typeof remote.push>) {
    const ref = `refs/heads/${branch}`;
    const before = remote.resolve(ref);
    const after = remote.push(branch, ...rest);
    world.activity.push({ ref, before, after, timestamp: world.now() });
    return after;
  }

  const github = {
    ...world,
    ...{ url, apiUrl: `${url}/api/v3`, folder, enterprise, remote, tokens, mintToken },
    ...{ git: remote.git, resolve: remote.resolve, push, pushes: remote.pushes, protect: remote.protect },
    /** The workflow's GITHUB_TOKEN. */
    token: mintToken('github-actions[bot]'),
    app: {
      id: 42,
      slug: 'slicewright',
      installationId: INSTALLATION_ID,
      webhookSecret: WEBHOOK_SECRET,
      permissions: { ...WRITE_ALL, metadata: 'read' } as Record<string, string>,
      tokenSeconds: 3600,
      get privateKey() {
        return appKeys().privateKey;
      },
      get publicKey() {
        return appKeys().publicKey;
      },
    },
    /** What the App needs in its environment to use this stand-in. */
    get appEnv() {
      return { APP_ID: '42', PRIVATE_KEY: appKeys().privateKey, WEBHOOK_SECRET, GHE_HOST: host, GHE_PROTOCOL: 'http' };
    },
    workflows: ['slicewright.yml'],
    actionsMayOpenPulls: true,
    /** The commits that GitHub signed. */
    verified: new Set<string>(),
    /** Every REST request, and every request that git made. */
    requests: [],
    gitRequests: [],
    faults: [] as Fault[],
    fault: (fault: Fault) => void github.faults.push({ times: 1, ...fault }),
    /** Awaited before each request is answered. */
    onRequest: (() => undefined) as (request) => unknown,
    /** Changes the body of each answer, to play a server that says less. */
    reshape: (body) => body,
    onDispatch: (() => undefined) as (run) => unknown,
    /** The title of a dispatched run, which the workflow's `run-name` gives on the real GitHub. */
    runName: ({ number, job, key }) => `slicewright-${number || 'repository'} ${job} ${key}`,
    addRun(fields: object = {}) {
      const id = world.nextId();
      const run = {
        ...{ id, workflow_id: 9, path: '.github/workflows/slicewright.yml', display_title: 'Slicewright' },
        created_at: world.now(),
        ...{ status: 'in_progress', conclusion: null, html_url: `${world.home}/actions/runs/${id}`, ...fields },
      };
      world.runs.push(run);
      return run;
    },
    /** The comments that bots wrote on an issue or pull request. */
    replies: (number: number) => world.comments.filter((c) => c.number === number && c.user?.type === 'Bot'),
    close() {
      server.close();
      server.closeAllConnections();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
  server.on('request', handlerOf(github));
  return github;
}

/** Signs an event and posts it to the App that listens at `appUrl`. */
export function deliver(appUrl: string, event: GitHubEvent, secret = WEBHOOK_SECRET) {
  const body = JSON.stringify(event.payload);
  const headers = {
    'content-type': 'application/json',
    'x-github-event': event.name,
    'x-github-delivery': event.id,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
  return fetch(new URL('/api/github/webhooks', appUrl), { method: 'POST', headers, body });
}
