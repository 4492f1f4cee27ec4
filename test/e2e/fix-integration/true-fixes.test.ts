import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  edit,
  FIX,
  fix,
  FIXED,
  MATH,
  mathRepo,
  PARKED,
  steps,
  SUITE,
  targetOf,
  testFile,
  write,
} from '../../support/fixing.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('a step that is unskipped and then fails is no regression', async () => {
  const chain =
    "test('adds', () => assert.equal(math.add(1, 1), 2));\ntest('next', { skip: math.add(1, 1) !== 2 }, () => assert.fail('later'));";
  const { json } = await fix(mathRepo({ 'test/math.test.js': testFile(chain) }), (turn) => ({
    tools: targetOf(turn) === 'adds' ? [FIX, FIXED] : [PARKED],
  }));
  expect(json).toMatchObject({ fixed: [{ test: 'adds' }], parked: [{ test: 'next' }] });
});

test.each([
  ['a file that does not load', SUITE],
  ['a build that writes no report', { command: `node --check src/math.js && ${SUITE.command}` }],
])('%s is a target, and the failures behind it come next', async (_, suite) => {
  const repo = mathRepo({ 'src/math.js': `${MATH}export const = ;\n` }, { suite });
  const { json, fixers } = await fix(repo, (turn) => ({
    tools: [targetOf(turn) === 'adds' ? FIX : edit('export const = ;', ''), FIXED],
  }));
  expect(fixers[0].prompt).toContain('SyntaxError');
  expect(json).toMatchObject({ stopReason: 'green', iterations: 2 });
});

/** A test that fails on the given runs of the suite, counted in a file outside the repository. */
function flakyRepo(failsOn: number[]) {
  const folder = scratchFolder();
  const flaky = `fs.appendFileSync('${folder}/runs', '.');\ntest('moody', () => assert.ok(!${JSON.stringify(failsOn)}.includes(fs.statSync('${folder}/runs').size)));`;
  return mathRepo(
    { 'test/moody.test.js': testFile(flaky, "import fs from 'node:fs';") },
    { sandbox: { write: [folder] }, limits: { workers: 1 } },
  );
}

test.each([[[2]], [[2, 3, 4]], [[2, 3]]])(
  'a flaky test that fails on runs %j is reported, and not held against the draft',
  async (runs) => {
    const { json } = await fix(flakyRepo(runs), steps([FIX]));
    expect(json).toMatchObject({ fixed: [{ test: 'adds' }], flaky: ['moody'] });
    expect(json.report).toMatch(/Flaky.*moody/);
  },
);

test('a flaky test that happens to pass earns a draft nothing', async () => {
  const { json } = await fix(flakyRepo([1]), steps([edit('a * 2', 'a + a')]));
  expect(json).toMatchObject({ fixed: [], flaky: ['moody'] });
});

test("what the suite writes is neither committed nor held against a draft, and the user's files come back", async () => {
  const writes =
    'mkdir -p coverage build; date +%N | tee coverage/lcov.info build/out.js test/last-run.log mine.db >/dev/null; rm -f scrap/note.txt';
  const repo = mathRepo(
    { 'test/last-run.log': 'tracked' },
    { suite: { command: `${writes}; ${SUITE.command} > reports/run.tap`, report: 'reports/run.tap' } },
  );
  repo.write({ 'mine.db': 'my data', 'scrap/note.txt': 'my note' });
  const modified = statSync(join(repo.root, 'mine.db')).mtimeMs;
  const { json } = await fix(repo, steps([FIX]));
  expect(json.stopReason).toBe('green');
  expect(repo.git('diff', '--name-only', repo.first)).toBe('src/math.js');
  expect(repo.git('status', '--porcelain', '--ignored')).toBe('?? mine.db\n?? scrap/');
  expect([repo.read('mine.db'), repo.read('scrap/note.txt')]).toEqual(['my data', 'my note']);
  expect(statSync(join(repo.root, 'mine.db')).mtimeMs).toBeCloseTo(modified, -1);
});

test('set-up runs once, and what it installs stays', async () => {
  const repo = mathRepo(
    {},
    { suite: { setup: 'mkdir -p build && echo once >> build/log', command: `test -f build/log && ${SUITE.command}` } },
  );
  const { json } = await fix(repo, steps([FIX]));
  expect([json.stopReason, repo.read('build/log')]).toEqual(['green', 'once\n']);
});

test('a fix may add and delete files, beside untracked ones', async () => {
  const repo = mathRepo({ 'old/gone.js': '' });
  repo.write({ 'old/mine.txt': 'a', 'lib/mine.txt': 'b' });
  const { json } = await fix(
    repo,
    steps([
      write('lib/a b/größe.js', 'export const sum = (a, b) => a + b;'),
      write('src/math.js', `import { sum } from '../lib/a b/größe.js';\n${MATH.replace('a - b', 'sum(a, b)')}`),
      { name: 'delete_file', input: { path: 'old/gone.js' } },
    ]),
  );
  expect(json.fixed[0].files).toEqual(['lib/a b/größe.js', 'old/gone.js', 'src/math.js']);
  expect([repo.read('old/mine.txt'), repo.read('lib/mine.txt')]).toEqual(['a', 'b']);
});
