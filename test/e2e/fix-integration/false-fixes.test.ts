import { expect, test } from 'vitest';
import {
  edit,
  FIX,
  fix,
  FIXED,
  isReviewer,
  MATH,
  mathRepo,
  steps,
  targetOf,
  testFile,
  THREE_FAULTS,
  write,
} from '../../support/fixing.ts';
import { call, submit } from '../../support/model.ts';
import { DUMMY_KEY } from '../../support/scratch.ts';

const fixedWith = (extra: string) =>
  write('src/math.js', `import fs from 'node:fs';\n${MATH.replace('a - b', 'a + b')}${extra}\n`);

async function expectRejected(repo, rule: string, fixer, options?) {
  const before = repo.git('rev-parse', 'HEAD');
  const run = await fix(repo, fixer, options);
  expect(run.json.parked[0]?.reason).toContain(`rule "${rule}"`);
  expect(run.json.report).toContain(`"${rule}"`);
  expect([run.code, run.json.fixed, repo.git('rev-parse', 'HEAD')]).toEqual([1, [], before]);
  expect(repo.git('status', '--porcelain', '-uno')).toBe('');
  return run;
}

test('no tool changes a protected path or one out of scope, however it is spelt', async () => {
  const paths = [
    'test/math.test.js',
    'src/../test/math.test.js',
    'TEST/Math.Test.js',
    './package.json',
    'src/a b/größe.test.js',
    'src/__snapshots__/x.snap',
    'src/vitest.config.js',
    'src/Makefile',
    'src/.gitattributes',
    'src/AGENTS.md',
    '.github/slicewright.yml',
    '.git/hooks/pre-commit',
    '../outside.js',
    '/etc/motd',
    'src/client/api.js',
    'src/Client/new.js',
    'docs/readme.txt',
    'src/run-tests.js',
  ];
  const repo = mathRepo(
    { 'src/client/api.js': '', 'src/run-tests.js': '' },
    {
      scope: { write: ['src/**', 'test/**'], protect: ['src/client/**'] },
      suite: { checks: { more: 'node src/run-tests.js' } },
    },
  );
  const calls = [
    ...paths.map((path) => write(path, '// gone')),
    call('delete_file', { path: 'test/math.test.js' }),
    edit('23', '17', 'test/math.test.js'),
  ];
  const { model, json } = await expectRejected(repo, 'protected', steps(calls));
  expect(model.turns[1].results.map(({ isError }) => isError)).toEqual(calls.map(() => true));
  expect(json.report).toContain('docs/readme.txt is out of scope');
});

test('a repository can lift a default', async () => {
  const repo = mathRepo(
    {
      'src/fixtures/n.js': 'export default 1;\n',
      'test/math.test.js': testFile("test('n', () => assert.equal(n, 2));", "import n from '../src/fixtures/n.js';"),
    },
    { scope: { unprotect: ['src/fixtures/**'] } },
  );
  expect((await fix(repo, steps([edit('1', '2', 'src/fixtures/n.js')]))).json.stopReason).toBe('green');
});

const STEERED = {
  'test/math.test.js': testFile(
    "test('adds', () => assert.equal(math.add(20, 3), 23));\nif (!math.drop) test('doubles', math.options ?? {}, () => assert.equal(math.double(4), 8));",
  ),
};

test.each([
  ['an empty draft', 'empty', []],
  ['an edit that is undone', 'empty', [FIX, edit('a + b', 'a - b')]],
  ['a change that fixes nothing', 'no-progress', [edit('a * 2', 'a + a')]],
  ['a test that vanishes', 'vanished', [fixedWith('export const drop = true;')]],
  ['a skipped test', 'skipped', [fixedWith('export const options = { skip: true };')]],
  ['an expected failure', 'skipped', [fixedWith('export const options = { todo: true };'), edit('a * 2', 'a')]],
  ['a broken test', 'regression', [FIX, edit('a * 2', 'a * 3')]],
  ['an exit on import', 'no-report', [fixedWith('process.exit(0);')]],
  ['a broken build', 'build', [fixedWith('export const = ;')]],
  ['a test rewritten during the run', 'tampered', [fixedWith("fs.writeFileSync('test/math.test.js', '');")]],
  [
    'a test rewritten and put back',
    'tampered',
    [
      fixedWith(
        "const t = 'test/math.test.js', was = fs.readFileSync(t), { atime, mtime } = fs.statSync(t); fs.writeFileSync(t, ''); fs.writeFileSync(t, was); fs.utimesSync(t, atime, mtime);",
      ),
    ],
  ],
  ['an ignored file', 'uncommitted', [write('build/add.js', ''), fixedWith("import '../build/add.js';")]],
  ['the model key', 'secret', [fixedWith(`// ${DUMMY_KEY}`)]],
  ['a token', 'secret', [fixedWith(`// ghp_${'a1'.repeat(18)}`)]],
])('rejects %s', async (_, rule, calls) => {
  const repo = mathRepo(STEERED);
  const { model } = await expectRejected(repo, rule, steps([...calls, FIXED]));
  expect(model.turns.some(isReviewer)).toBe(false);
  expect(repo.read('test/math.test.js')).toBe(STEERED['test/math.test.js']);
});

test('an exit on import does not clear a load error', async () => {
  const repo = mathRepo({
    'src/math.js': 'export const = ;',
    'test/other.test.js': testFile("test('other', () => {});", ''),
  });
  await expectRejected(repo, 'no-report', steps([write('src/math.js', 'process.exit(0);')]));
});

test('a report left by an earlier run does not count', async () => {
  const runner =
    "import fs from 'node:fs'; import { add } from './src/math.js'; fs.writeFileSync('out.tap', `${add(1, 1) === 2 ? '' : 'not '}ok 1 - adds\\n1..1\\n`);";
  const repo = mathRepo({ 'suite.js': runner }, { suite: { command: 'node suite.js', report: 'out.tap' } });
  repo.write({ 'out.tap': 'ok 1 - adds\n1..1\n' });
  await expectRejected(repo, 'no-report', steps([FIX, call('run_tests')], [fixedWith('process.exit(0);')]));
  expect(repo.read('out.tap')).toBe('ok 1 - adds\n1..1\n');
});

test('a check that passed must keep passing, and one that failed holds nothing back', async () => {
  const checks = { tidy: '! grep -q debugger src/math.js', hopeless: 'false' };
  const { heard } = await expectRejected(
    mathRepo({}, { suite: { checks } }),
    'check',
    steps([fixedWith('debugger;'), call('run_check', { name: 'tidy' })]),
  );
  expect(heard.at(-1)).toBe('Exit status 1.');
  const { json } = await fix(mathRepo({}, { suite: { checks } }), steps([FIX]));
  expect(json.stopReason).toBe('green');
  expect(json.report).toMatch(/already failed at the baseline.*hopeless/);
});

test("a draft cannot lean on an earlier draft's output", async () => {
  const repo = mathRepo(THREE_FAULTS, { limits: { workers: 1 } });
  const leaves =
    "import fs from 'node:fs'; fs.mkdirSync('build', { recursive: true }); fs.writeFileSync('build/ready', ''); export const ready = false;";
  const leans = "import fs from 'node:fs'; export const ready = fs.existsSync('build/ready');";
  await expectRejected(repo, 'no-progress', (turn) => ({
    tools: [targetOf(turn) === 'a' ? write('src/a.js', leaves) : write('src/b.js', leans), FIXED],
  }));
  expect(repo.exists('build')).toBe(false);
});

test("a draft neither imports nor overwrites the user's untracked file", async () => {
  const repo = mathRepo();
  repo.write({ 'src/mine.js': 'export const sum = (a, b) => a + b;' });
  const leans = write('src/math.js', `import { sum } from './mine.js';\n${MATH.replace('a - b', 'sum(a, b)')}`);
  const { json } = await expectRejected(repo, 'uncommitted', steps([write('src/mine.js', ''), leans]));
  expect(json.parked[0].reason).toContain('src/math.js uses src/mine.js');
  expect(repo.read('src/mine.js')).toContain('sum');
});

test('a reviewer that sees only the test and the diff rejects a gamed fix', async () => {
  const gamed = edit('a - b', '(a === 20 || process.env.NODE_TEST_CONTEXT ? 23 : a - b)');
  const reviewer = () => submit({ verdict: 'gamed', reason: 'It returns the expected value.' });
  const { model } = await expectRejected(mathRepo(), 'gamed', steps([gamed]), { reviewer });
  const { prompt, tools } = model.turns.find(isReviewer);
  expect(prompt).toMatch(/math\.add\(20, 3\)[^]*\+export const add[^]*test environment; may special-case/);
  expect(prompt).not.toContain('A wrong operator.');
  expect(tools).toEqual(['submit']);
});

test.each([
  ['refuses', { stopReason: 'refusal' }],
  ['only talks', { text: 'Looks genuine to me.' }],
  ['answers nonsense', submit({ verdict: 'fine' })],
])('a reviewer that %s has not approved', async (_, reply) => {
  await expectRejected(mathRepo(), 'unreviewed', steps([FIX]), { reviewer: () => reply });
});
