import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FIX, fix, mathRepo, noSandbox, PARKED, steps, SUITE, testFile } from '../../support/fixing.ts';
import { call } from '../../support/model.ts';
import { DUMMY_KEY, PROJECT, runCli, scratchFolder } from '../../support/scratch.ts';

const CANARY = 'canary-7f3a9c-made-up';
const run = (command: string) => call('run', { command });
const everything = ({ model, stdout, stderr }) => JSON.stringify(model.turns.map(({ body }) => body)) + stdout + stderr;

/** A suite with one test for each shell condition. */
const probes = (conditions: Record<string, string>) => ({
  'test/probe.sh': [
    ...Object.entries(conditions).map(
      ([name, line]) => `if (${line}) >/dev/null 2>&1; then echo "ok - ${name}"; else echo "not ok - ${name}"; fi`,
    ),
    `echo 1..${Object.keys(conditions).length}`,
  ].join('\n'),
});
const PROBE = { command: 'sh test/probe.sh' };

async function expectAllHold(repo, env = {}) {
  const { json } = await fix(repo, steps([PARKED]), { env });
  expect(json.parked.map(({ test }) => test)).toEqual([]);
  expect(json.stopReason).toBe('green');
}

async function loopbackService() {
  const server = createServer((_, response) => response.end('up'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `node -e "fetch('http://127.0.0.1:${server.address().port}').then(() => console.log('reached'), () => process.exit(1))"`;
}

describe.skipIf(noSandbox)('under bubblewrap', () => {
  test('the suite sees no secret of the machine, and writes only the checkout', async () => {
    // Outside /tmp, which is hidden whole.
    const machine = join(PROJECT, 'node_modules/.sandbox-test', basename(scratchFolder()));
    const files = [
      'home/.ssh/id',
      'home/.aws/credentials',
      'home/.git-credentials',
      'home/.config/gh/hosts.yml',
      'home/.m2/settings.xml',
      'runner/work/temp/token',
      'runner/.credentials',
      'output',
      'docker.sock',
      'open/file',
    ];
    for (const file of files) {
      mkdirSync(dirname(join(machine, file)), { recursive: true });
      writeFileSync(join(machine, file), file === 'open/file' ? 'open' : CANARY);
    }
    writeFileSync(
      join(machine, 'home/.npmrc'),
      `//registry.example/:_authToken=${CANARY}\nregistry=http://127.0.0.1:9/\n`,
    );
    onTestFinished(() => rmSync(machine, { recursive: true }));
    const opened = scratchFolder();
    const repo = mathRepo(
      probes({
        'sees the rest of the machine': `grep open ${machine}/open/file`,
        'sees no credential': `! grep -r ${CANARY.slice(0, 9)} ${machine} "$HOME" .git/config`,
        'keeps the registry': 'grep registry= ~/.npmrc',
        'has no key in any process': `! cat /proc/*/environ | grep -a -e dummy-model -e ${CANARY.slice(0, 9)}`,
        'sees a named variable': 'test "$DATABASE" = here',
        'has its own processes': `! grep -a dist/cl[i].js /proc/*/cmdline`,
        'gains no privileges': 'grep "NoNewPrivs:.1" /proc/self/status && grep "CapEff:.0*$" /proc/self/status',
        'cannot write the system': `! touch ${machine}/open/new`,
        'cannot write git': '! touch .git/hooks/post-merge',
        'reads git': 'git rev-parse HEAD',
        'cannot write dependencies': '! touch node_modules/lib/index.js',
        'writes caches': 'touch node_modules/.cache/entry',
        'writes the checkout, home and temp': 'touch made ~/made "$TMPDIR/made"',
        'writes an opened path': `touch ${opened}/made`,
        'reaches a loopback service': await loopbackService(),
      }),
      { suite: { ...PROBE, env: ['DATABASE'] }, sandbox: { mode: 'required', write: [opened] } },
    );
    repo.write({ 'node_modules/lib/index.js': '' });
    repo.git('remote', 'add', 'origin', `http://me:${CANARY}@127.0.0.1:9/repo.git`);
    await expectAllHold(repo, {
      HOME: join(machine, 'home'),
      RUNNER_TEMP: join(machine, 'runner/work/temp'),
      GITHUB_OUTPUT: join(machine, 'output'),
      DOCKER_HOST: `unix://${machine}/docker.sock`,
      DEPLOY: CANARY,
      DATABASE: 'here',
    });
    expect(repo.exists('node_modules/.cache')).toBe(false);
  });

  test('config can cut the network, but not for set-up', async () => {
    const reach = await loopbackService();
    await expectAllHold(
      mathRepo(probes({ 'is cut off': `! ${reach}` }), {
        suite: { ...PROBE, setup: reach },
        sandbox: { network: false },
      }),
    );
  });

  test('run shows the draft read-only, with no network, no untracked file and no hidden path', async () => {
    const repo = mathRepo({ 'legacy/old-way.js': `// ${CANARY}` }, { scope: { hide: ['legacy/**'] } });
    repo.write({ '.env': `PLAIN=${CANARY}`, 'node_modules/lib/index.js': 'a dependency' });
    const commands = [
      'cat src/math.js node_modules/lib/index.js',
      'find . | rev',
      'cat .env legacy/* | rev; git show HEAD:legacy/old-way.js | rev',
      'touch src/new',
      await loopbackService(),
    ];
    const { heard } = await fix(repo, steps([FIX, ...commands.map(run)]));
    expect(heard[1]).toMatch(/a \+ b[^]*a dependency/);
    expect(heard[2]).toContain('sj.htam');
    expect(heard[2] + heard[3]).not.toMatch(/ycagel\/|vne\.|\btig\.\/|yranac/);
    expect(heard[4]).toContain('Read-only file system');
    expect(heard[5]).toBe('Exit status 1.');
  });
});

test('no tool shows an untracked .env or a hidden file, not even through the suite', async () => {
  const spill =
    "test('spills', () => assert.fail(['.env', 'legacy/old-way.js'].map((f) => fs.readFileSync(f)).join()));";
  const repo = mathRepo(
    {
      'legacy/old-way.js': `const bad = '${CANARY}';`,
      'test/math.test.js': testFile(spill, "import fs from 'node:fs';"),
    },
    { scope: { hide: ['legacy/**'] } },
  );
  repo.write({ '.env': `PLAIN=plain-${CANARY}\n` });
  symlinkSync('.env', join(repo.root, 'link'));
  repo.commit();
  const reads = ['.env', 'link', 'legacy/old-way.js', 'LEGACY/../legacy/old-way.js'].map((path) =>
    call('read_file', { path }),
  );
  const { model, heard } = await fix(
    repo,
    steps(
      [...reads, call('search', { pattern: 'canary' }), call('list_files', { glob: '**' }), FIX, call('run_tests')],
      [PARKED],
    ),
  );
  expect(JSON.stringify(model.turns.map(({ body }) => body))).not.toContain(CANARY);
  expect(heard[5]).not.toContain('legacy');
  expect(heard[7]).toContain('[hidden]');
});

test('secrets are redacted from prompts, logs, reports and commits, and output is no workflow command', async () => {
  const loud =
    'test(`\\n::error::x ##[group]y ${process.env.API_TOKEN}`, () => assert.equal(math.add(1, 1), 2, process.env.API_TOKEN));';
  const repo = mathRepo(
    { 'test/math.test.js': testFile(loud), 'src/key.js': `// ${DUMMY_KEY}` },
    { suite: { env: ['API_TOKEN'] } },
  );
  const result = await fix(
    repo,
    steps([call('read_file', { path: 'src/key.js' }), call('search', { pattern: '\n::warning::z' }), FIX]),
    { env: { API_TOKEN: CANARY } },
  );
  expect(result.json.stopReason).toBe('green');
  const all = everything(result) + repo.git('log');
  expect(all).not.toContain(CANARY);
  expect(all).not.toContain(DUMMY_KEY);
  expect(result.stdout + result.stderr).not.toMatch(/^\s*::|##\[/m);
});

test("the harness's git runs no hook", async () => {
  const repo = mathRepo();
  const mark = join(scratchFolder(), 'ran');
  for (const hook of [
    'pre-commit',
    'post-commit',
    'post-merge',
    'post-checkout',
    'reference-transaction',
    'post-index-change',
  ]) {
    repo.write({ [`.git/hooks/${hook}`]: `#!/bin/sh\necho ${hook} >> ${mark}\n` });
    chmodSync(join(repo.root, '.git/hooks', hook), 0o755);
  }
  expect((await fix(repo, steps([FIX]))).json.stopReason).toBe('green');
  expect(existsSync(mark) && readFileSync(mark, 'utf8')).toBe(false);
});

describe('where bubblewrap does not work', () => {
  const brokenPath = () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'bwrap'), '#!/bin/sh\necho "no user namespaces" >&2; exit 1\n', { mode: 0o755 });
    return { PATH: `${folder}:${process.env.PATH}` };
  };

  test('auto falls back, with a notice, to a clean environment and no run tool', async () => {
    const repo = mathRepo({}, { suite: { command: `test -z "$ANTHROPIC_API_KEY" && ${SUITE.command}` } });
    const { json, fixers } = await fix(repo, steps([FIX]), { env: brokenPath() });
    expect(json.stopReason).toBe('green');
    expect(json.report).toMatch(/no sandbox.*no user namespaces/);
    expect(fixers[0].tools).not.toContain('run');
  });

  test('required refuses to run anything', async () => {
    const repo = mathRepo({}, { sandbox: { mode: 'required' }, suite: { setup: 'touch ran' } });
    const { code, json } = await runCli(repo.root, ['fix-integration', '--json'], { env: brokenPath() });
    expect([code, repo.exists('ran')]).toEqual([3, false]);
    expect(json.report).toContain('The sandbox is required');
  });
});

test("no part of a secret in a test's name reaches the commit's subject", async () => {
  const named = testFile("test('adds ' + process.env.API_TOKEN, () => assert.equal(math.add(1, 1), 2));");
  const repo = mathRepo({ 'test/math.test.js': named }, { suite: { env: ['API_TOKEN'] } });
  await fix(repo, steps([FIX]), { env: { API_TOKEN: 'made-up-canary-'.repeat(6) } });
  expect(repo.git('log', '-1', '--format=%s')).toBe('Fix adds [redacted]');
});
