// Whose name the Action works under, and where its secrets never go.
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  FIX,
  FIXED,
  fixingModel,
  mend,
  noSandbox,
  PARKED,
  steps,
  testFile,
  THREE_FAULTS,
} from '../../support/fixing.ts';
import { addFinishedSession, failingPull, shallowCheckout, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';
import { DUMMY_KEY, scratchFolder } from '../../support/scratch.ts';

const asApp = ({ app }) => ({ 'app-id': String(app.id), 'private-key': app.privateKey });
const programAt = (name: string) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

function writeProgram(path: string, script: string) {
  writeFileSync(path, `#!/bin/sh\n${script}\n`);
  chmodSync(path, 0o755);
}

describe('secrets', () => {
  it('reach no command, command line, file in the checkout, prompt, log or comment', async () => {
    const dump = "console.log(JSON.stringify(process.env), '\\n::error::from a test ##[error]too');";
    const files = {
      'test/dump.test.js': testFile(`test('dumps', () => assert.fail(JSON.stringify(process.env)));\n${dump}`),
    };
    const named = ['INPUT_GITHUB-TOKEN', 'ACTIONS_RUNTIME_TOKEN'];
    const { github, ask } = await failingPull({ files, config: { suite: { env: named } } });
    const bin = scratchFolder();
    writeProgram(join(bin, 'git'), `echo "$@" >> ${bin}/lines\nexec ${programAt('git')} "$@"`);
    const model = await fixingModel((turn) => ({
      tools: turn.prompt.includes('Target: dumps') ? [PARKED] : [FIX, FIXED],
    }));
    const env = { PATH: bin + delimiter + process.env.PATH, ACTIONS_RUNTIME_TOKEN: 'dummy-runtime-token' };
    const workspace = shallowCheckout(github, 'main');
    const run = await runAction(github, ask(), { model, env, workspace, inputs: asApp(github) });

    expect(run.result.fixed).toHaveLength(1);
    const prompts = JSON.stringify(model.turns);
    expect(prompts).toContain('TMPDIR');
    expect(prompts).not.toMatch(/INPUT_|ACTIONS_RUNTIME/);
    const onDisk = readdirSync(workspace, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const everywhere = [
      ...onDisk.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')),
      readFileSync(join(bin, 'lines'), 'utf8'),
      run.log.replace(/^::add-mask::.*/gm, ''),
      ...[prompts, run.summary, run.outputs.result, JSON.stringify(github.comments)],
    ].join('\n');
    const tokens = [...github.tokens.keys()];
    const canaries = [...tokens, ...tokens.map((token) => btoa(`x-access-token:${token}`)), DUMMY_KEY, 'PRIVATE KEY'];
    expect(canaries.filter((canary) => everywhere.includes(canary))).toEqual([]);
    expect(everywhere).toContain('push --quiet');
    expect(run.log).not.toMatch(/^\s*::error::|##\[/m);
  });
});

describe('with app-id and private-key', () => {
  it.each([
    [3600, 1],
    [60, 5],
  ])('pushes as the App with tokens that last %i s, makes %i, and revokes them', async (tokenSeconds, made) => {
    const { github, ask, comment } = await failingPull({ files: THREE_FAULTS });
    github.app.tokenSeconds = tokenSeconds;
    const { log } = await runAction(github, ask(), { model: await fixingModel(mend), inputs: asApp(github) });

    expect(new Set(github.pushes().map(({ login }) => login))).toEqual(new Set(['slicewright[bot]']));
    expect(github.git('log', '-1', '--format=%an', 'feature')).toBe('slicewright[bot]');
    expect(comment()).not.toContain('waits for approval');
    const tokens = [...github.tokens].filter(([token]) => token !== github.token);
    expect(tokens).toHaveLength(made);
    for (const [token, { revoked, permissions }] of tokens) {
      expect([revoked, permissions]).toEqual([true, { contents: 'write', pull_requests: 'write' }]);
      expect(log).toContain(`::add-mask::${token}`);
    }
  });

  it('pushes again when GitHub does not know a new token yet', async () => {
    const github = await testGitHub();
    addFinishedSession(github);
    const headers = { 'www-authenticate': 'Basic realm="GitHub"' };
    github.onRequest = ({ path }) =>
      path.endsWith('access_tokens') && github.fault({ path: /info\/refs$/, status: 401, headers });
    const { result } = await runAction(github, github.scheduleEvent(), { inputs: asApp(github) });
    expect([result.stopReason, github.faults[0].times]).toEqual(['retired', 0]);
  });

  it.each([
    ['a key that is none', () => ({ 'private-key': 'not a key at all' }), 'whole .pem file'],
    ['the wrong id', () => ({ 'app-id': '7' }), 'Check the pair'],
    ['an App that cannot push', (github) => void delete github.app.permissions.contents, 'Contents: read and write'],
  ])('refuses %s before any model call', async (_name, spoil, words) => {
    const { github, ask, comment } = await failingPull();
    const { code } = await runAction(github, ask(), { inputs: { ...asApp(github), ...spoil(github) } });
    expect([code, comment()]).toEqual([2, expect.stringContaining(words)]);
  });
});

it('makes verified commits through the API, and reports their new ids', async () => {
  const { github, start, ask, comment } = await failingPull({ files: THREE_FAULTS });
  const inputs = { 'commit-through-api': 'true' };
  const { result } = await runAction(github, ask(), { model: await fixingModel(mend), inputs });
  const commits = github.git('rev-list', '--reverse', `${start}..feature`).split('\n');
  expect(result.fixed.map(({ commit }) => commit)).toEqual(commits);
  expect([...github.verified]).toEqual(commits);
  expect(comment()).toContain(`/commit/${commits[0]}`);
});

it('reaches the model through GitHub OIDC, with no stored key', async () => {
  const { github, ask } = await failingPull();
  const model = await fixingModel(steps([FIX, FIXED]));
  const calls = [];
  // Both the runner's token service and the API's front door.
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    const body = await text(request);
    calls.push({ url, body, authorization: headers.authorization });
    if (url.startsWith('/id')) return response.end('{"value":"dummy-identity-token"}');
    if (url === '/v1/oauth/token')
      return response.end('{"access_token":"dummy-access","token_type":"Bearer","expires_in":3600}');
    const reply = await fetch(model.url + url, {
      method: 'POST',
      body,
      headers: { authorization: headers.authorization },
    });
    response.writeHead(reply.status, { 'content-type': 'text/event-stream' }).end(await reply.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const inputs = {
    'anthropic-base-url': url,
    'anthropic-federation-rule-id': 'rule',
    'anthropic-organization-id': 'org',
  };
  const env = { ACTIONS_ID_TOKEN_REQUEST_URL: `${url}/id?v=1`, ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'dummy-request-token' };

  expect((await runAction(github, ask(), { inputs })).result.error).toContain('id-token: write');
  expect((await runAction(github, ask(), { inputs, env })).result.stopReason).toBe('green');
  expect(calls[0].url).toContain(`audience=${encodeURIComponent('https://api.anthropic.com')}`);
  expect(JSON.parse(calls[1].body)).toMatchObject({ assertion: 'dummy-identity-token', federation_rule_id: 'rule' });
  expect(new Set(calls.slice(2).map(({ authorization }) => authorization))).toEqual(new Set(['Bearer dummy-access']));
});

describe.skipIf(process.platform !== 'linux')('a runner without bubblewrap', () => {
  /** A PATH with neither bubblewrap nor the real sudo. Its `sudo` only logs its call, and runs `onSudo`. */
  async function runWith(kind: string, onSudo: (bin: string) => string) {
    const { github, ask } = await failingPull({ config: { sandbox: {} } });
    const bin = scratchFolder();
    for (const name of ['git', 'node', 'cat', 'ln', 'rm', 'true']) symlinkSync(programAt(name), join(bin, name));
    writeFileSync(join(bin, 'calls'), '');
    writeProgram(join(bin, 'broken'), 'echo "setting up uid map: Permission denied" >&2; exit 1');
    writeProgram(join(bin, 'sudo'), `echo "$*" >> ${bin}/calls\n${onSudo(bin)}`);
    const model = await fixingModel(steps([FIX, FIXED]));
    const { result } = await runAction(github, ask(), { model, env: { PATH: bin, RUNNER_ENVIRONMENT: kind } });
    return { result, model, calls: readFileSync(join(bin, 'calls'), 'utf8').split('\n').filter(Boolean) };
  }

  it.skipIf(noSandbox)('gets it installed and allowed, when it is hosted', async () => {
    const { result, calls } = await runWith(
      'github-hosted',
      (bin) =>
        `case $2 in apt-get) ln -s broken ${bin}/bwrap;; sysctl) ln -sf ${programAt('bwrap')} ${bin}/bwrap;; esac`,
    );
    expect(calls).toEqual([expect.stringMatching(/apt-get install .*bubblewrap/), expect.stringContaining('userns=0')]);
    expect(result.stopReason).toBe('green');
    expect(result.report).not.toContain('no sandbox');
  });

  it.each([
    ['github-hosted', 3],
    ['self-hosted', 0],
  ])('refuses to go on when it is %s and stays without', async (kind, sudoCalls) => {
    const { result, model, calls } = await runWith(kind, () => 'exit 1');
    expect([calls.length, model.turns, result.stopReason]).toEqual([sudoCalls, [], 'infra']);
    expect(result.report).toContain('bubblewrap is not installed');
  });
});
