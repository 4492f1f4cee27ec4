import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build, isAuthor, isCritic, plannedRepo, SUITE_FILE, TABLE, WRITE_SUITE } from '../support/building.ts';
import { mathRepo, testFile, write } from '../support/fixing.ts';
import { call, submit } from '../support/model.ts';
import { scratchRepo } from '../support/scratch.ts';

const ASK = ['acceptance', 'bookmarks'];
const table = (changes = {}) => call('submit', { ...TABLE, ...changes });
const heardBy = (model) =>
  model.turns.filter(isAuthor).map(({ results }) => results.map(({ text }) => text).join('\n'));

test('adds failing tests, names them in the work graph, and adds nothing when asked again', async () => {
  const repo = plannedRepo();
  const { code, json } = await build(repo, ASK);
  expect([code, json.files, repo.git('diff', '--name-only', repo.first)]).toEqual([
    0,
    ['test/bookmarks.test.js'],
    'test/bookmarks.test.js',
  ]);
  expect(json.report).toMatch(/7 ran and failed for a missing feature[^]*`POST \/bookmarks` \| 1 \| 1 \| 1 \| – \| 1/);
  expect(json.report).not.toContain('Warning');
  expect(repo.graph().map((node) => node.acceptance_tests.length)).toEqual([4, 3, 0]);

  const again = await build(repo, ASK, (turn) => isAuthor(turn) && { tools: [table()] });
  expect([again.code, repo.git('rev-list', '--count', 'HEAD')]).toEqual([0, '2']);
});

test('code and the reviewer send back what is wrong, until the suite is sound', async () => {
  const turns = [
    [write('src/save.js', ''), write('test/math.test.js', ''), write('test/unseen/a.test.js', SUITE_FILE), table()],
    [
      call('delete_file', { path: 'test/unseen/a.test.js' }),
      write('test/bookmarks.test.js', `${SUITE_FILE}test('typo', () => nonsense());`),
      table(),
    ],
    [WRITE_SUITE, table({ tests: [...TABLE.tests, { test: 'made up', covers: [], kind: 'good' }] })],
    [table({ tests: TABLE.tests.filter(({ kind }) => kind !== 'twice') })],
    [table()],
    [table()],
  ];
  const findings = [['The list test is hollow.'], []];
  const { json, model } = await build(plannedRepo(), ASK, (turn) =>
    isCritic(turn) ? submit({ findings: findings.shift() }) : { tools: turns[turn.index] },
  );
  expect(heardBy(model).slice(1)).toEqual([
    expect.stringMatching(/only new test files[^]*is protected[^]*No new test appears in the report/),
    expect.stringContaining('typo cannot run'),
    expect.stringContaining('"made up" is not in the suite'),
    expect.stringMatching(/POST \/bookmarks has no test of the kind twice[^]*save twice does not pass and has no node/),
    expect.stringContaining('The reviewer: The list test is hollow.'),
  ]);
  expect(json.status).toBe('success');
});

test('a suite that could not be delivered says so, and asking again delivers its checkpoint', async () => {
  const repo = plannedRepo();
  // Files in the way of their locks keep git from writing the branch and any side branch.
  const locks = [`${repo.git('symbolic-ref', 'HEAD')}.lock`, 'refs/heads/slicewright'];
  for (const lock of locks) writeFileSync(join(repo.root, '.git', lock), '');
  const first = await build(repo, ASK);
  expect([first.code, first.json.stopReason]).toEqual([1, 'not-delivered']);
  expect(first.json.report).toContain('Ask again to deliver it');

  for (const lock of locks) rmSync(join(repo.root, '.git', lock));
  repo.git('reset', '--hard');
  const again = await build(repo, ASK, (turn) => isAuthor(turn) && { tools: [table()] });
  expect([again.code, repo.read('test/bookmarks.test.js')]).toEqual([0, SUITE_FILE]);
  expect(repo.git('for-each-ref', 'refs/slicewright')).toBe('');
});

test('skipped tests are no suite', async () => {
  const skipped = write('test/bookmarks.test.js', SUITE_FILE.replaceAll("test('", "test.skip('"));
  const { json, model } = await build(
    plannedRepo(),
    ASK,
    (turn) => isAuthor(turn) && turn.index === 0 && { tools: [skipped, table()] },
  );
  expect([heardBy(model)[1], json.status]).toEqual([expect.stringContaining('save good is skipped'), 'success']);
});

test('a reviewer that refuses has not approved', async () => {
  const { code, json } = await build(plannedRepo(), ASK, (turn) => isCritic(turn) && { stopReason: 'refusal' });
  expect([code, json.stopReason]).toEqual([1, 'objections']);
  expect(json.report).toContain('was not reviewed');
});

test('stops with the config change when the suite cannot find new tests', async () => {
  const repo = plannedRepo();
  const { code, json } = await build(repo, ASK, () =>
    submit({ outcome: 'blocked', reason: 'Add e2e/ to suite.command.' }),
  );
  expect([code, json.stopReason, repo.git('rev-parse', 'HEAD')]).toEqual([1, 'needs-config', repo.first]);
  expect(json.report).toContain('Add e2e/ to suite.command.');
});

test('with no plan, holds the table to the protected client, and warns where there is no pattern', async () => {
  const repo = scratchRepo(
    { 'package.json': '{ "type": "module" }', 'web/api.js': 'export const note = (id) => http.get(`/notes/${id}`);' },
    { suite: { command: 'node --test --test-reporter=tap' }, scope: { protect: ['web/**'] } },
  );
  const tests = ['good', 'bad'].map((kind) => ({ test: kind, covers: ['GET /notes/:id'], kind }));
  const file = write(
    'test/notes.test.js',
    testFile("test('good', () => assert.fail('404'));\ntest('bad', () => {});", ''),
  );
  const { json, model } = await build(
    repo,
    ['acceptance'],
    (turn) => isAuthor(turn) && { tools: [file, table({ pattern: '', tests: tests.slice(0, turn.index + 1) })] },
  );
  expect(heardBy(model)[1]).toContain('GET /notes/:id has no test of the kind bad');
  expect(json.status).toBe('success');
  expect(json.report).toContain('may fix the wrong design in place');
});

test('with neither a plan nor a client, says what is missing', async () => {
  const { code, stderr } = await build(mathRepo(), ['acceptance']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('scope.protect')]);
});

test('the author is told which tests fail already', async () => {
  const repo = plannedRepo();
  const old = testFile("test('an old fault', () => assert.fail('It was red before.'));", '');
  repo.commit({ 'test/old.test.js': old });
  const { model } = await build(repo, ASK);
  expect(model.turns.find(isAuthor).prompt).toMatch(/<already_failing>\nFAILED .*an old fault\n[^]*It was red before/);
});

test('what a test prints of a hidden file never reaches the author', async () => {
  const canary = 'canary-of-the-old-way';
  const spill = (name: string) =>
    testFile(
      `test('${name}', () => { throw new ReferenceError(fs.readFileSync('legacy/old.js') + ' is not defined'); });`,
      "import fs from 'node:fs';",
    );
  const repo = plannedRepo(
    undefined,
    { scope: { hide: ['legacy/**'] } },
    { 'legacy/old.js': canary, 'test/old.test.js': spill('an old spill') },
  );
  const turns = [
    [write('test/new.test.js', spill('a new spill')), table()],
    [call('delete_file', { path: 'test/new.test.js' }), WRITE_SUITE, table()],
  ];
  const { model } = await build(repo, ASK, (turn) => isAuthor(turn) && { tools: turns[turn.index] });
  expect(model.turns.find(isAuthor).prompt).toMatch(/an old spill[^]*\[hidden\]/);
  expect(heardBy(model)[1]).toMatch(/a new spill cannot run[^]*\[hidden\]/);
  expect(JSON.stringify(model.turns.map(({ body }) => body))).not.toContain(canary);
});
