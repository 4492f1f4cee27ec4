import { expect, test, vi } from 'vitest';
import { isAuditor } from '../support/auditor.ts';
import {
  build,
  BUILT,
  CODE,
  isAuthor,
  isCritic,
  node,
  nodeOf,
  plannedRepo,
  README_NODE,
  TABLE,
  WRITE_SUITE,
} from '../support/building.ts';
import { edit, GENUINE, isReviewer, noSandbox, targetOf, write } from '../support/fixing.ts';
import { call, submit } from '../support/model.ts';
import { sessionIndex } from '../support/plans.ts';
import { runCli, scriptedModel, startCli } from '../support/scratch.ts';
import { planIn } from '../support/slice.ts';

const ASK = ['implement', 'bookmarks', '--skip-harden'];
const COVERAGE =
  'node --test --experimental-test-coverage --test-reporter=lcov --test-reporter-destination=lcov.info test/*.test.js';

test('builds the graph on slice/NAME: tests first, a wave side by side, then the audit and the gate', async () => {
  const nodes = [node('save', { validate_cmds: ['node --check src/save.js'] }), node('list'), README_NODE];
  const repo = plannedRepo(nodes, {
    sandbox: { mode: noSandbox ? 'off' : 'required' },
    harden: { coverage: COVERAGE },
  });
  let bothThink;
  const together = new Promise((resolve) => (bothThink = resolve));
  const thinking = new Set();
  const { code, json, builders } = await build(repo, ['implement', 'bookmarks'], async (turn) => {
    if (!['save', 'list'].includes(nodeOf(turn))) return undefined;
    if (turn.index === 0) return { tools: [call('list_files', { glob: 'src/*' })] };
    if (thinking.add(nodeOf(turn)).size === 2) bothThink();
    await together;
  });

  expect(json).toMatchObject({
    status: 'success',
    draft: false,
    final: { passed: 9, failed: 0 },
    audit: { verdict: 'COMPLIANT' },
    hardening: { verdict: 'passed' },
  });
  expect([code, builders.at(-1), repo.statuses()]).toEqual([0, 'readme', ['done', 'done', 'done']]);
  const log = repo.git('log', '--reverse', '--format=%s', 'slice/bookmarks').split('\n');
  expect([log[1], log.length]).toEqual(['Add the acceptance suite for bookmarks', 5]);
  expect([repo.git('rev-parse', 'HEAD'), repo.git('status', '--porcelain')]).toEqual([repo.first, '']);
  expect(repo.plans.paths()).toContain('released/bookmarks/AUDIT_REPORT.md');
  expect(json.report).toContain('git push -u origin slice/bookmarks');
});

test.each([
  ['leaves its tests red', {}, [write('src/save.js', 'export const route = () => 201;')], 'save bad'],
  ['fails its own command', { validate_cmds: ['exit 3'] }, [CODE.save], 'exit status 3'],
  [
    'writes outside its paths',
    {},
    [write('src/other.js', ''), write('test/bookmarks.test.js', ''), write('test/new.test.js', '')],
    /other.js is out of scope.*is protected.*new.test.js is out of scope/,
  ],
  [
    'changes scripts',
    { writes: ['src/save.js', 'package.json'] },
    [CODE.save, edit('"type"', '"scripts": { "test": "true" }, "type"', 'package.json')],
    'Only dependencies',
  ],
  [
    'installs from a URL',
    { writes: ['src/save.js', 'package.json'] },
    [CODE.save, edit('"type"', '"dependencies": { "a": "http://127.0.0.1:9/a.tgz" }, "type"', 'package.json')],
    'Only dependencies',
  ],
  [
    'reaches a manifest through a glob',
    { writes: ['**'] },
    [edit('"type"', '"dependencies": {}, "type"', 'package.json')],
    'package.json is protected',
  ],
])('a node that %s is blocked, and blocks only what depends on it', async (_, fields, calls, why) => {
  const repo = plannedRepo([node('save', fields), node('list'), README_NODE]);
  const { code, json, model } = await build(
    repo,
    ASK,
    (turn) => nodeOf(turn) === 'save' && { tools: [...calls, BUILT] },
  );
  expect([code, json.stopReason, json.draft, repo.statuses()]).toEqual([
    1,
    'blocked',
    true,
    ['blocked', 'done', 'todo'],
  ]);
  expect(json.nodes[0].detail).toMatch(why);
  expect(model.turns.some(targetOf)).toBe(false);
});

test('a risk gate waits for approval, and asking again resumes', async () => {
  const repo = plannedRepo([node('save', { risk_gate: 'It rewrites stored data.' }), node('list'), README_NODE]);
  const first = await build(repo, ASK);
  expect([first.json.stopReason, first.builders, first.model.turns.some(isAuditor)]).toEqual([
    'awaiting-approval',
    ['list'],
    false,
  ]);
  expect(first.json.report).toContain('slicewright implement bookmarks --approve save');
  expect(repo.plans.read('INDEX.md')).toContain('IN_PROGRESS');

  expect((await build(repo, [...ASK, '--approve', 'sav'])).stderr).toContain('Did you mean save?');
  const second = await build(repo, [...ASK, '--approve', 'save']);
  expect([second.code, second.builders, second.model.turns.some(isAuthor)]).toEqual([0, ['save', 'readme'], false]);
});

test('one budget covers the chain, and what was built is kept', async () => {
  const repo = plannedRepo(undefined, { limits: { 'budget-usd': 1 } });
  const { json } = await build(repo, ASK, (turn) => nodeOf(turn) === 'readme' && { text: 'x'.repeat(400_000) });
  expect([json.stopReason, repo.statuses()]).toEqual(['budget', ['done', 'done', 'todo']]);
  expect(repo.git('show', 'slice/bookmarks:src/list.js')).toContain('401');
});

test("the reviewer's objections hold until a fresh reviewer has none, and the index is not DONE before", async () => {
  const repo = plannedRepo();
  const objects = (turn) => isCritic(turn) && submit({ findings: ['The list test is hollow.'] });
  expect((await build(repo, ASK, objects)).json.stopReason).toBe('objections');

  const { json, model } = await build(repo, ASK, objects);
  expect([json.stopReason, json.draft, json.audit.verdict]).toEqual(['objections', true, 'COMPLIANT']);
  expect(json.report).toContain('The list test is hollow.');
  expect(model.turns.find(isCritic).prompt).toContain("test('list good'");
  expect(repo.plans.read('INDEX.md')).toContain('| IN_PROGRESS |');

  expect((await build(repo, ASK)).json.stopReason).toBe('done');
  expect(repo.graph().map((one) => one.tests_review)).toEqual(['approved', 'approved', 'approved']);
  expect(repo.plans.read('INDEX.md')).toContain('| DONE |');
});

test('the branch decides what is built, also for a node with no tests', async () => {
  const repo = plannedRepo();
  await build(repo, ASK);
  const path = 'released/bookmarks/WORKGRAPH.md';
  repo.plans.commit({ [path]: repo.plans.read(path).replaceAll('"done"', '"in_progress"') });
  const afterCrash = await build(repo, ASK);
  expect([afterCrash.code, afterCrash.builders, repo.statuses()]).toEqual([0, [], ['done', 'done', 'done']]);

  repo.git('branch', '-D', 'slice/bookmarks');
  const afterDeletion = await build(repo, ASK);
  expect([afterDeletion.code, afterDeletion.builders.toSorted()]).toEqual([0, ['list', 'readme', 'save']]);
});

test('a run that is killed in a wave resumes from its checkpoint', async () => {
  const repo = plannedRepo([node('save'), node('list')]);
  await build(repo, ['acceptance', 'bookmarks']);
  const model = await scriptedModel(async (turn) => {
    if (isReviewer(turn)) return GENUINE;
    if (turn.index === 0) return { tools: [call('list_files', { glob: 'src/*' })] };
    if (nodeOf(turn) === 'save') return { tools: [CODE.save, BUILT] };
    await vi.waitUntil(() => repo.git('for-each-ref', 'refs/slicewright'), { timeout: 60_000 });
    run.child.kill('SIGKILL');
    return { tools: [BUILT] };
  });
  const run = startCli(repo.root, ASK, { model });
  await run.done;
  expect(repo.statuses()).toEqual(['in_progress', 'in_progress']);

  const { code, builders } = await build(repo, ASK);
  expect([code, builders]).toEqual([0, ['list']]);
});

test('a built node keeps its tests when the suite is looked at again', async () => {
  const repo = plannedRepo([node('save', { risk_gate: 'It rewrites stored data.' }), node('list')]);
  await build(repo, ASK);
  const { code } = await build(repo, ['acceptance', 'bookmarks'], (turn) => isAuthor(turn) && submit(TABLE));
  expect([code, ...repo.graph().map((one) => one.acceptance_tests.length)]).toEqual([0, 4, 3]);
});

test('builds a wave on the checked-out branch, and does not pass the gate where its start is unknown', async () => {
  const repo = plannedRepo([node('save'), node('list')]);
  repo.git('branch', '-m', 'slice/bookmarks');
  const { json } = await build(repo, ['implement', 'bookmarks']);
  expect([json.stopReason, json.report]).toEqual(['hardening', expect.stringContaining('harden --base REF')]);
  expect([repo.statuses(), repo.git('status', '--porcelain')]).toEqual([['done', 'done'], '']);
});

test('the next command repeats the flags that are still needed', async () => {
  const repo = plannedRepo([node('save', { risk_gate: 'It rewrites stored data.' }), node('list')]);
  const blocked = submit({ outcome: 'blocked', summary: 'No store.' });
  const { json } = await build(repo, [...ASK, '--approve', 'save'], (turn) => nodeOf(turn) && blocked);
  expect(json.report).toContain('`slicewright implement bookmarks --approve save --skip-harden`');
});

test('a work graph that is removed during the run is reported without a stack trace', async () => {
  const repo = plannedRepo();
  const { json } = await build(repo, ASK, (turn) => {
    if (isCritic(turn)) repo.plans.commit({ 'released/bookmarks/WORKGRAPH.md': null });
    return undefined;
  });
  expect([json.status, json.stopReason]).toEqual(['partial', 'bad-input']);
  expect(json.report).toMatch(/^\S*WORKGRAPH.md was moved or removed while the job ran.$/m);
});

test('a node adds a dependency: the harness updates the lock file and runs set-up again', async () => {
  const manifest = { name: 'app', type: 'module', workspaces: ['libs/*'] };
  const files = {
    '.gitignore': 'node_modules\nbuild\n',
    'package.json': JSON.stringify(manifest),
    'package-lock.json': JSON.stringify({ name: 'app', lockfileVersion: 3, packages: {} }),
    'libs/codes/package.json': '{ "name": "codes", "version": "1.0.0" }',
  };
  const nodes = [node('save', { writes: ['src/save.js', 'package.json'] }), node('list', { depends_on: ['save'] })];
  const repo = plannedRepo(
    nodes,
    { suite: { setup: 'mkdir -p build && grep -c codes package.json >> build/log; true' } },
    files,
  );
  const adds = write('package.json', JSON.stringify({ ...manifest, dependencies: { codes: '^1.0.0' } }));
  const { json } = await build(repo, ASK, (turn) => nodeOf(turn) === 'save' && { tools: [CODE.save, adds, BUILT] });
  expect(json.status).toBe('success');
  expect(JSON.parse(repo.git('show', 'slice/bookmarks:package-lock.json')).packages[''].dependencies).toEqual({
    codes: '^1.0.0',
  });
  expect(repo.read('build/log')).toBe('0\n1\n');
});

test('builds a small change from its describe spec', async () => {
  const repo = plannedRepo();
  repo.plans.commit({
    'sessions/INDEX.md': sessionIndex(['quick', 'PLANNING', '[reading] Quick']),
    'sessions/quick.md':
      '---\nissue: 4\n---\n# Save quickly\n\n### TC-1: Saves (happy)\n\nGiven a reader, when she saves, then 201.\n',
  });
  const tests = TABLE.tests.map((row) => ({ ...row, covers: ['TC-1'], node: 'quick' }));
  const { json } = await build(repo, ['implement', 'quick', '--skip-harden'], (turn) => {
    if (isAuthor(turn)) return { tools: [WRITE_SUITE, ...submit({ ...TABLE, tests }).tools] };
    return nodeOf(turn) && { tools: [CODE.save, CODE.list, BUILT] };
  });
  expect(json).toMatchObject({ status: 'success', branch: 'slice/quick' });
  expect(repo.plans.read('sessions/quick.md')).toMatch(/issue: 4\n[^]*build: done/);
});

test.each(['acceptance', 'implement', 'audit'])('%s is refused without a key', async (job) => {
  const repo = plannedRepo();
  const { code, stderr } = await runCli(repo.root, [job, 'bookmarks', '--json']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('ANTHROPIC_API_KEY')]);
});

test('a draft plan must be released first', async () => {
  const repo = plannedRepo();
  repo.plans.commit(planIn('draft/later'));
  const { code, stderr, model } = await build(repo, ['implement', 'later']);
  expect([code, stderr, model.turns]).toEqual([2, expect.stringContaining('slicewright accept later'), []]);
});
