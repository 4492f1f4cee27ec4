import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import {
  edit,
  FIX,
  fix,
  FIXED,
  isReviewer,
  MATH,
  mathRepo,
  mend,
  PARKED,
  PROJECT_FILES,
  steps,
  targetOf,
  testFile,
  THREE_FAULTS,
  write,
} from '../../support/fixing.ts';
import { call } from '../../support/model.ts';
import { PROJECT, runCli, scratchRepo } from '../../support/scratch.ts';

const ONE_WORKER = { limits: { workers: 1 } };

test('fixes a test in one commit, and takes the last run_tests as the verdict', async () => {
  const repo = mathRepo({ 'AGENTS.md': 'Prefer arrow functions.\n' });
  repo.write({ 'notes.txt': 'mine' });
  const { code, json, fixers, heard, stderr } = await fix(repo, steps([FIX, call('run_tests')]));

  expect(json).toMatchObject({
    job: 'fix-integration',
    status: 'success',
    stopReason: 'green',
    iterations: 1,
    suiteRuns: 2,
    final: { passed: 2, failed: 0, skipped: 0 },
    fixed: [{ test: 'adds', files: ['src/math.js'], commit: repo.git('rev-parse', 'HEAD') }],
    parked: [],
    usage: { modelCalls: 3 },
  });
  expect(code).toBe(0);
  expect(json.usage.costUsd).toBeGreaterThan(0);
  expect(json.report).toMatch(/Before \| 1 \| 1 \| 0[^]*After \| 2 \| 0 \| 0[^]*### Fixed/);
  expect(fixers[0].prompt).toMatch(/^Target: adds\n[^]*17 == 23[^]*math\.add\(20, 3\)/);
  expect(fixers[0].system).toContain('Prefer arrow functions.');
  expect(heard.at(-1)).toContain('would accept');
  expect(stderr).toContain('Fixing adds');
  expect(repo.git('log', '--format=%s')).toBe('Fix adds\nStart');
  expect(repo.read('src/math.js')).toContain('a + b');
  expect(repo.git('status', '--porcelain')).toBe('?? notes.txt');
  expect(repo.git('for-each-ref', 'refs/slicewright')).toBe('');
});

test('a green suite needs no model and no key, and expected failures are left alone', async () => {
  const repo = mathRepo({
    'test/math.test.js': testFile("test('ok', () => {});\ntest('later', { todo: true }, () => assert.fail());"),
  });
  const { code, json } = await runCli(repo.root, ['fix-integration', '--json']);
  expect(json).toMatchObject({ stopReason: 'green', iterations: 0, suiteRuns: 1, usage: { modelCalls: 0 } });
  expect(json.report).toContain('already green');
  expect(code).toBe(0);
});

test('takes the largest group first, its earliest test, and credits all that turn green', async () => {
  const tests = [
    "test('alone', () => assert.fail('something else'));",
    ...[1, 2, 3].map((n) => `test('sum ${n}', () => assert.equal(math.add(${n}, 1), ${n + 1}));`),
  ];
  const repo = mathRepo({ 'test/math.test.js': testFile(tests.join('\n')) }, ONE_WORKER);
  const { code, json, fixers } = await fix(repo, (turn) => ({
    tools: targetOf(turn) === 'alone' ? [PARKED] : [FIX, FIXED],
  }));
  expect(fixers.map(targetOf)).toEqual(['sum 1', 'alone']);
  expect(json.fixed.map(({ test }) => test)).toEqual(['sum 1', 'sum 2', 'sum 3']);
  expect(json).toMatchObject({
    status: 'partial',
    stopReason: 'all-parked',
    parked: [{ test: 'alone', reason: 'Decide the rule.', hypothesis: 'Tests disagree.' }],
  });
  expect(repo.git('log', '-1', '--format=%B')).toContain('- sum 1\n- sum 2\n- sum 3');
  expect(code).toBe(1);
});

test.each([
  ['stalled', { workers: 1 }, () => ({ tools: [FIXED] }), 2, 0],
  ['cap', { iterations: 2 }, mend, 2, 2],
  [
    'budget',
    { workers: 1, 'budget-usd': 1 },
    (turn) => (targetOf(turn) === 'a' ? mend(turn) : { text: 'x'.repeat(400_000) }),
    2,
    1,
  ],
])('stops as %s, and keeps what was accepted', async (stopReason, limits, fixer, iterations, commits) => {
  const repo = mathRepo(THREE_FAULTS, { limits });
  const { code, json } = await fix(repo, fixer);
  expect(json).toMatchObject({ stopReason, iterations });
  expect(repo.git('rev-list', '--count', 'HEAD')).toBe(String(commits + 1));
  expect(json.report).toContain('### Still failing');
  expect(code).toBe(1);
});

test('stops when the time is up', async () => {
  const { json } = await fix(mathRepo({}, { limits: { minutes: 0.05 } }), () => new Promise(() => {}));
  expect(json.stopReason).toBe('time');
});

test.each([
  ['a missing command', { command: 'no-such-runner' }, 'exit status 127'],
  ['a set-up that fails', { setup: 'echo no database; exit 4' }, 'no database'],
  ['no tests', { command: 'echo "TAP version 13"; echo 1..0' }, 'no test'],
  ['a stale report', { command: 'true', report: 'old.tap' }, 'no fresh report'],
])('%s is infra', async (_, suite, words) => {
  const repo = mathRepo({ 'old.tap': 'TAP version 13\nok 1 - fine\n1..1\n' }, { suite });
  const { code, json } = await runCli(repo.root, ['fix-integration', '--json']);
  expect(json).toMatchObject({ status: 'failed', stopReason: 'infra', fixed: [] });
  expect(json.report).toContain(words);
  expect(code).toBe(3);
});

test('a failing exit status with no failing test is never green', async () => {
  const repo = mathRepo({}, { suite: { command: 'echo "ok 1 - fine"; echo 1..1; exit 1' } });
  const { json } = await fix(repo, steps([PARKED]));
  expect(json).toMatchObject({ stopReason: 'all-parked', parked: [{ test: 'exit status' }] });
});

test('refuses uncommitted changes, and leaves them', async () => {
  const repo = mathRepo();
  repo.write({ 'src/math.js': 'my edit' });
  const { code, json } = await runCli(repo.root, ['fix-integration', '--json']);
  expect([code, json.status, repo.read('src/math.js')]).toEqual([2, 'refused', 'my edit']);
  expect(json.report).toContain('uncommitted changes to tracked files: src/math.js');
});

test('an edit keeps the byte-order mark, line ends and mode', async () => {
  const saved = `\uFEFF${MATH.replaceAll('\n', '\r\n')}`;
  const repo = mathRepo({ 'src/math.js': saved });
  chmodSync(join(repo.root, 'src/math.js'), 0o755);
  repo.commit();
  await fix(repo, steps([edit('a - b;\nexport', 'a + b;\nexport')]));
  expect(repo.read('src/math.js')).toBe(saved.replace('a - b', 'a + b'));
  expect(repo.git('ls-files', '-s', 'src/math.js')).toMatch(/^100755/);
});

test("runs the target alone, and a test's name stays text", async () => {
  const name = `it's "odd"; touch $(pwd)/build`;
  const repo = mathRepo(
    { 'test/math.test.js': testFile(`test(${JSON.stringify(name)}, () => assert.equal(math.add(1, 1), 2));`) },
    { suite: { one: `printf '<%s>' {name} "^{name}" '{name}!'` } },
  );
  const { heard, json } = await fix(repo, steps([FIX, call('run_tests', { only: true })]));
  expect(heard.at(-1)).toContain(`<${name}><^${name}><${name}!>`);
  expect(json.suiteRuns).toBe(2);
});

test('a name is escaped where the runner reads it as a pattern', async () => {
  const repo = mathRepo(
    { 'test/math.test.js': testFile("test('adds (1 + 1)', () => assert.equal(math.add(1, 1), 2));") },
    { suite: { one: 'node --test --test-reporter=tap --test-name-pattern={name} test/math.test.js' } },
  );
  const { heard } = await fix(repo, steps([call('run_tests', { only: true })], [FIX]));
  expect(heard[0]).toContain('not ok 1 - adds (1 + 1)');
});

test('with no config, detects node:test and says so', async () => {
  const repo = scratchRepo({
    ...PROJECT_FILES,
    'package.json': '{ "type": "module", "scripts": { "test": "node --test" } }',
  });
  const { json } = await fix(repo, steps([FIX]));
  expect(json.stopReason).toBe('green');
  expect(json.report).toContain('node:test was detected');
});

test('with no config, detects vitest behind a linked node_modules, and commits no report', async () => {
  const repo = scratchRepo({
    ...PROJECT_FILES,
    'package.json': '{ "type": "module", "scripts": { "test": "vitest" }, "devDependencies": { "vitest": "4" } }',
    'test/math.test.js': PROJECT_FILES['test/math.test.js'].replace("test from 'node:test'", "{ test } from 'vitest'"),
  });
  symlinkSync(join(PROJECT, 'node_modules'), join(repo.root, 'node_modules'));
  const { json } = await fix(repo, steps([FIX]));
  expect(json).toMatchObject({ stopReason: 'green', fixed: [{ files: ['src/math.js'] }] });
  expect(repo.git('status', '--porcelain')).toBe('?? node_modules');
});

test('fixers think at once, with the same small fixed prompt', async () => {
  let arrive;
  const allThinking = new Promise((resolve) => (arrive = resolve));
  let thinking = 0;
  const repo = mathRepo(THREE_FAULTS, { suite: { checks: { types: 'true' } } });
  const { json, fixers } = await fix(repo, async (turn) => {
    if (turn.index === 0) return { tools: [call('list_files', { glob: 'src/*' })] };
    if (++thinking === 3) arrive();
    await allThinking;
    return mend(turn);
  });
  expect(json).toMatchObject({ stopReason: 'green', iterations: 3 });
  const fixed = new Set(fixers.map(({ body }) => JSON.stringify([body.system, body.tools])));
  expect(fixed.size).toBe(1);
  expect([...fixed][0].length).toBeLessThan(6000);
  expect(fixers.slice(1).every(({ usage }) => usage.cache_read_input_tokens > 0)).toBe(true);
});

test('a conflict gives one fresh try, and a fixer whose target is fixed is dismissed', async () => {
  const repo = mathRepo({
    'src/math.js': 'export const state = { a: false, b: false };\n',
    'test/math.test.js': testFile(
      "test('a', () => assert.ok(math.state.a, 'no a'));\ntest('b', () => assert.ok(math.state.b, 'no b'));\ntest('c', () => assert.ok(math.state.a, 'no c'));",
    ),
  });
  let reviewed;
  const firstIsReviewed = new Promise((resolve) => (reviewed = resolve));
  const { json, model } = await fix(
    repo,
    async (turn) => {
      const name = targetOf(turn);
      // The others wait for whichever call is first, so that one must be answered.
      if (turn.index === 0) return { tools: [call('list_files', { glob: 'src/*' })] };
      if (name === 'c') return new Promise(() => {});
      if (name === 'b') await firstIsReviewed;
      return { tools: [edit(`${name}: false`, `${name}: true`), FIXED] };
    },
    { reviewer: () => (reviewed(), { tools: [call('submit', { verdict: 'genuine', reason: 'Yes.' })] }) },
  );
  expect(json).toMatchObject({ stopReason: 'green', iterations: 3, parked: [] });
  expect(
    model.turns
      .filter((turn) => turn.index === 0 && !isReviewer(turn))
      .map(targetOf)
      .sort(),
  ).toEqual(['a', 'b', 'b', 'c']);
});

test('an error that outlives a fix has several causes, so each of its scenarios gets a fixer at once', async () => {
  const names = ['a', 'b', 'c'];
  const tests = names.map((name) => [
    `test/${name}.test.js`,
    testFile(`test('${name}', () => assert.ok(ready, 'not ready'));`, `import { ready } from '../src/${name}.js';`),
  ]);
  const repo = mathRepo({
    ...THREE_FAULTS,
    'test/parts.test.js': testFile("test('x', () => {});"),
    ...Object.fromEntries(tests),
  });
  let arrive;
  const bothThinking = new Promise((resolve) => (arrive = resolve));
  let thinking = 0;
  const { json, model } = await fix(repo, async (turn) => {
    if (targetOf(turn) === 'a') return mend(turn);
    if (++thinking === 2) arrive();
    await bothThinking;
    return mend(turn);
  });
  expect(json).toMatchObject({ stopReason: 'green', iterations: 3 });
  expect(model.turns.slice(0, 2).map(isReviewer)).toEqual([false, true]);
});

test('a failing suite with no key is bad input, and says how to give one', async () => {
  const { code, json } = await runCli(mathRepo().root, ['fix-integration', '--json']);
  expect([code, json.status]).toEqual([2, 'refused']);
  expect(json.error).toMatch(/^This job needs the model.*ANTHROPIC_API_KEY.*$/);
});

test.each([
  ['only on top of another fix gets a fresh try', 'clash', 'green', 4],
  ['by itself is parked', 'harm', 'all-parked', 3],
])('a late draft that breaks a test %s', async (_, flag, stopReason, iterations) => {
  const imports = "import * as a from '../src/a.js';\nimport * as b from '../src/b.js';";
  const guard = testFile("test('guard', () => assert.ok(!(a.clash && b.clash) && !b.harm));", imports);
  const repo = mathRepo({ ...THREE_FAULTS, 'test/guard.test.js': guard });
  const isAccepted = () => repo.git('log', '--glob=refs/slicewright', '--format=%s').includes('Fix a');
  const flags = new Map([
    ['a', 'clash'],
    ['b', flag],
  ]);
  const { json } = await fix(repo, async (turn) => {
    const name = targetOf(turn);
    if (turn.index === 0) return { tools: [call('list_files', { glob: 'src/*' })] };
    if (name === 'b') await vi.waitUntil(isAccepted, { timeout: 120_000 });
    const extra = flags.has(name) ? `export const ${flags.get(name)} = true;` : '';
    flags.delete(name);
    return { tools: [write(`src/${name}.js`, `export const ready = true;\n${extra}`), FIXED] };
  });
  expect(json).toMatchObject({ stopReason, iterations });
});
