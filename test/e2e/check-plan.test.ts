import { expect, test } from 'vitest';
import { call, submit } from '../support/model.ts';
import { planningModel, type PlanningScript, roleOf } from '../support/planning-model.ts';
import { plansBranch } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';
import { planIn, SOUND_PLAN } from '../support/slice.ts';

const WITH_TBD = { 'flows.md': `${SOUND_PLAN['flows.md']}\nTBD\n` };
const issue = (severity: string, dimension = 'completeness', place = 'Rules') => ({
  dimension,
  severity,
  file: 'backend.md',
  place,
  problem: 'Unclear.',
  fix: 'Say it.',
});
const fixing = (file: string, old: string, replacement: string) => ({
  tools: [call('edit_file', { path: `_plan/${file}`, old, new: replacement }), call('submit', { declined: [] })],
});

function setUp(files: Record<string, string>) {
  const repo = scratchRepo({ 'app.js': '' });
  const plans = plansBranch(repo, files);
  const check = async (roles: PlanningScript['roles'], ...args: string[]) => {
    const model = await scriptedModel(planningModel({ roles }));
    const result = await runCli(repo.root, ['check-plan', 'bookmarks', '--json', ...args], { model });
    return { ...result, roles: model.turns.map(roleOf), turns: model.turns };
  };
  return { repo, plans, check };
}

test('--offline lints and shows drift, with no key and no commit', async () => {
  const other = { 'released/shelf/shared.md': '## Errors\n\n- `BOOKMARK_EXISTS` (422): saved before\n' };
  const { repo, plans } = setUp({ ...planIn('draft/bookmarks'), ...planIn('draft/broken', WITH_TBD), ...other });
  const head = plans.head();
  const lint = (name: string) => runCli(repo.root, ['check-plan', name, '--offline', '--json']);

  const sound = await lint('bookmarks');
  expect(sound).toMatchObject({
    code: 0,
    json: { problems: [], drift: [{ name: 'BOOKMARK_EXISTS', slices: ['bookmarks', 'shelf'] }] },
  });
  expect(sound.json.report).toContain('status 409 in bookmarks, and status 422 in shelf');
  const broken = await lint('broken');
  expect(broken.code).toBe(1);
  expect(broken.json.problems).toEqual([{ file: 'flows.md', line: 12, message: expect.stringContaining('TBD') }]);
  expect(await lint('bookmark')).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean bookmarks?') });
  expect(plans.head()).toBe(head);
});

test('code adds up the score, lint included, and a dimension stops at nought', async () => {
  const { check } = setUp(planIn('draft/bookmarks', WITH_TBD));
  const issues = [issue('minor'), ...['a', 'b', 'c'].map((place) => issue('major', 'story quality', place))];
  const result = await check({ assess: { issues } }, '--score-only');
  expect(result).toMatchObject({
    code: 1,
    roles: ['assess'],
    json: { score: 87, dimensions: { completeness: 7, 'story quality': 0 } },
  });
});

test('a plan is fixed and assessed again, and keeps its byte-order mark and line ends', async () => {
  const windows = Object.entries(planIn('draft/bookmarks', WITH_TBD)).map(([path, text]) => [
    path,
    `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  ]);
  const { plans, check } = setUp(Object.fromEntries(windows));
  const result = await check({ fix: () => fixing('flows.md', 'TBD', 'Nothing expires.') });
  expect(result).toMatchObject({ code: 0, roles: ['assess', 'fix', 'assess'], json: { scores: [98, 100] } });
  expect(plans.read('draft/bookmarks/flows.md')).toMatch(/^\uFEFF# Bookmarks[^]*\r\nNothing expires.\r\n$/);
  expect(plans.read('draft/bookmarks/plan.md')).toMatch(/^\uFEFF---\r\nscore: 100\r\n/);

  const head = plans.head();
  expect((await check({})).turns[0].prompt).not.toContain('score: 100');
  expect(plans.head()).toBe(head);
});

test('after three rounds the best version is saved, with its own score', async () => {
  const { plans, check } = setUp(planIn('draft/bookmarks'));
  const rounds = [issue('moderate'), issue('minor'), issue('major')];
  const edits = [fixing('flows.md', 'Later,', 'Better,'), fixing('flows.md', 'Better,', 'Worse,')];
  const { json } = await check({ assess: () => submit({ issues: [rounds.shift()] }), fix: () => edits.shift() });
  expect(json).toMatchObject({ status: 'partial', score: 99, scores: [98, 99, 95] });
  expect(plans.read('draft/bookmarks/flows.md')).toContain('Better,');
  expect(plans.read('draft/bookmarks/plan.md')).toContain('score: 99');
});

test('an assessor that refuses gives no score, and a fixer cannot touch the code', async () => {
  const { plans, check } = setUp(planIn('draft/bookmarks'));
  const head = plans.head();
  expect(await check({ assess: () => ({ text: 'No.', stopReason: 'refusal' }) })).toMatchObject({
    code: 1,
    json: { score: null },
  });
  expect(plans.head()).toBe(head);

  const stray = { tools: [call('edit_file', { path: 'app.js', old: 'a', new: 'b' })] };
  const { turns, roles } = await check({
    assess: { issues: [issue('minor')] },
    fix: (turn) => (turn.index ? undefined : stray),
  });
  expect(turns[2].results[0].text).toContain('changes only _plan/plan.md');
  expect(roles).toEqual(['assess', 'fix', 'fix']);
});

test("the fixer is not sent a person's whole file twice", async () => {
  const { check } = setUp(planIn('draft/bookmarks', WITH_TBD));
  const { turns } = await check({ fix: fixing('flows.md', '\nTBD\n', '') });
  const [, listed] = /<lines_by_people[^>]*>\n([^]*)\n<\/lines_by_people>/.exec(
    turns.find((turn) => roleOf(turn) === 'fix').prompt,
  );
  expect(listed.split('\n').sort()).toEqual(
    Object.keys(SOUND_PLAN)
      .sort()
      .map((name) => `${name}, every line`),
  );
});
