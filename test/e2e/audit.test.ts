import { expect, test } from 'vitest';
import { findingsOf, isAuditor, isReAuditor, isTriage, itemsOf, scriptedAuditor } from '../support/auditor.ts';
import { edit, FIXED, MATH, mathRepo, PARKED, targetOf, testFile, write } from '../support/fixing.ts';
import { learningFile } from '../support/learnings.ts';
import { call, type Reply, submit, type Turn } from '../support/model.ts';
import { plansBranch, sliceIndex } from '../support/plans.ts';
import { runCli, scriptedModel } from '../support/scratch.ts';
import { planIn } from '../support/slice.ts';

const FILES = {
  'src/math.js': MATH.replace('a - b', 'a + b'),
  'src/save.js': `export const save = (url) => store(url);\nexport const status = 200;\n${'\n'.repeat(20)}const old = true;\n`,
  'src/list.js': 'export const list = () => [];\n',
};
const proof = { file: 'src/save.js', line: 1, quote: 'export const save' };
const STUB = {
  lens: 'placeholder',
  severity: 'critical',
  title: 'The list is fake',
  detail: '',
  file: 'src/list.js',
  line: 1,
  quote: 'list = () =>',
};
const WRONG_STATUS = {
  'POST /bookmarks': { status: 'deviating', line: 2, quote: 'status = 200', note: 'It must be 201.' },
};

async function audit(script: (turn: Turn) => Reply | Promise<Reply>, { args = [], files = {}, config = {} } = {}) {
  const repo = mathRepo({ ...FILES, ...files }, config);
  const index = sliceIndex(['released/bookmarks', 'IN_PROGRESS', '[reading] Bookmarks']);
  const plans = plansBranch(repo, { ...planIn('released/bookmarks'), 'INDEX.md': index });
  const model = await scriptedModel(script);
  return { ...(await runCli(repo.root, ['audit', 'bookmarks', '--json', ...args], { model })), repo, plans, model };
}

test('fixes findings side by side, re-audits only what changed, and records the result', async () => {
  const auditor = scriptedAuditor({ proof, items: WRONG_STATUS, findings: [STUB] });
  let bothStarted: () => void;
  const meeting = new Promise<void>((resolve) => (bothStarted = resolve));
  let fixers = 0;
  const newOnes = [
    { ...STUB, severity: 'low', title: 'A nitpick', quote: 'readAll()' },
    { ...STUB, severity: 'high', title: 'Old code', file: 'src/save.js', line: 23, quote: 'const old' },
  ];
  const learning = { 'docs/solutions/a.md': learningFile({ title: 'Save a bookmark once' }) };
  const { code, json, repo, plans, model } = await audit(
    async (turn) => {
      if (isReAuditor(turn)) return submit({ ...(auditor(turn).tools[0].input as object), findings: newOnes });
      if (!targetOf(turn)) return auditor(turn);
      // The others wait for whichever call is first, so that one must be answered.
      if (turn.index === 0) return { tools: [call('list_files', { glob: 'src/*' })] };
      if (++fixers === 2) bothStarted();
      await meeting;
      if (turn.prompt.includes('fake')) return { tools: [edit('[]', 'readAll()', 'src/list.js'), FIXED] };
      const newTest = write('test/save.test.js', testFile("test('saves', () => assert.ok(math));"));
      return { tools: [edit('200', '201', 'src/save.js'), newTest, edit('23', '24', 'test/math.test.js'), FIXED] };
    },
    { files: learning },
  );

  expect(json).toMatchObject({ verdict: 'COMPLIANT', scores: [71, 100], stopReason: 'compliant' });
  expect(code).toBe(0);
  expect(itemsOf(model.turns[0])).toHaveLength(12);
  expect(model.turns[0].tools).toEqual(['read_file', 'list_files', 'search', 'submit']);
  expect(repo.git('diff', '--name-only', repo.first)).toBe('src/list.js\nsrc/save.js\ntest/save.test.js');
  expect(json.notes).toEqual([expect.stringContaining('New and low'), expect.stringContaining('outside what')]);
  expect(json.report).toMatch(/Learnings used: `docs\/solutions\/a.md`[^]*slicewright learn/);
  expect(plans.read('released/bookmarks/AUDIT_REPORT.md')).toContain('71 → 100');
  expect(plans.read('INDEX.md')).toContain('| DONE |');
});

test('--report-only scores unanswered and unproven items, and drops a finding whose quotation is false', async () => {
  const items = {
    ...WRONG_STATUS,
    'US-2': { status: 'missing', severity: 'low' },
    'BR-1': null,
    'BR-2': { quote: 'never written' },
  };
  const absent = {
    ...STUB,
    severity: 'low',
    file: 'released/bookmarks/flows.md',
    line: 6,
    quote: 'shows it at the top',
  };
  const script = scriptedAuditor({ proof, items, findings: [{ ...STUB, quote: 'made up code' }, absent] });
  const { code, json, repo, plans, model } = await audit(script, { args: ['--report-only'] });

  expect([code, json.verdict, json.score]).toEqual([1, 'NEEDS WORK', 100 - 10 - 4 - 4 - 4 - 1]);
  expect(model.turns[1].results[0].text).toMatch(/BR-1 has no answer[^]*BR-2: the quoted words are not in/);
  expect(json.findings[0]).toMatchObject({
    item: 'US-2',
    file: 'released/bookmarks/plan.md',
    quote: '### US-2: List my bookmarks',
  });
  expect(json.report).toContain('Not counted');
  expect(repo.git('rev-parse', 'HEAD')).toBe(repo.first);
  expect(plans.read('INDEX.md')).toContain('| DEVIATED |');
});

test('an auditor that refuses gives no score, and nothing is recorded', async () => {
  const { code, json, plans } = await audit(() => ({ stopReason: 'refusal' }));
  expect([code, json.verdict, json.score, json.stopReason]).toEqual([1, null, null, 'auditor-failed']);
  expect(plans.log()).toHaveLength(1);
});

test('no finding is fixed without a commit, and after a stall only the actionable go on', async () => {
  const guarded = { ...STUB, severity: 'medium', title: 'In the client', file: 'web/a.js', quote: 'fetchAll()' };
  const auditor = scriptedAuditor({ proof, items: WRONG_STATUS, findings: [STUB, guarded] });
  const { json, model } = await audit(
    (turn) => {
      if (isTriage(turn))
        return submit({ classes: findingsOf(turn).map((id) => ({ id, class: 'actionable', why: 'Try the store.' })) });
      if (!targetOf(turn)) return auditor(turn);
      if (turn.prompt.includes('201')) return { tools: [edit('200', '201', 'src/save.js'), FIXED] };
      return { tools: turn.prompt.includes('fake') ? [write('src/other.js', '// Elsewhere.\n'), FIXED] : [PARKED] };
    },
    { files: { 'web/a.js': 'fetchAll();\n' }, config: { scope: { protect: ['web/**'] } } },
  );

  expect(json).toMatchObject({ verdict: 'CRITICAL ISSUES', stopReason: 'stalled', scores: [67, 71, 71, 71] });
  const afterTriage = model.turns.slice(model.turns.findIndex(isTriage) + 1);
  expect(afterTriage.map(({ prompt }) => prompt)).toEqual([expect.stringMatching(/fake[^]*Try the store/)]);
  expect(json.report).toMatch(/does not change src\/list.js[^]*\*\*external:\*\* web\/a.js is protected/);
});

test('a fix that removes the proof of another item has it asked again, and a failed re-audit closes nothing', async () => {
  const auditor = scriptedAuditor({ proof, items: WRONG_STATUS });
  const { json, model, repo } = await audit((turn) => {
    if (isReAuditor(turn)) return { stopReason: 'refusal' };
    return auditor(turn) ?? { tools: [write('src/save.js', 'export const status = 201;\n'), FIXED] };
  });
  expect(itemsOf(model.turns.find(isReAuditor))).toHaveLength(11);
  expect(json).toMatchObject({ stopReason: 'auditor-failed', score: 96 });
  expect(repo.read('src/save.js')).toContain('201');
});

test('a push during the audit that leaves the merged suite red is not compliant', async () => {
  const repo = mathRepo(FILES);
  const plans = plansBranch(repo, planIn('released/bookmarks'));
  const auditor = scriptedAuditor({ proof, items: WRONG_STATUS });
  const model = await scriptedModel((turn) => {
    if (isReAuditor(turn)) repo.commit({ 'test/theirs.test.js': testFile("test('theirs', () => assert.fail());") });
    return auditor(turn) ?? { tools: [edit('200', '201', 'src/save.js'), FIXED] };
  });
  const { json } = await runCli(repo.root, ['audit', 'bookmarks', '--json'], { model });
  expect(json).toMatchObject({ delivered: true, verdict: 'MOSTLY COMPLIANT', stopReason: 'suite-red' });
  expect(plans.read('INDEX.md')).toContain('| IN_PROGRESS |');
});

test('audits the cases of a session plan, and a red suite is never compliant', async () => {
  const repo = mathRepo({ ...FILES, 'src/math.js': MATH });
  const plans = plansBranch(repo, {
    'sessions/sums.md': '# Sums\n\n### TC-1: Adds (happy)\n\nGiven 1, when 2 is added, then 3.\n',
  });
  const model = await scriptedModel(scriptedAuditor({ proof }));
  const { json } = await runCli(repo.root, ['audit', 'sums', '--json'], { model });
  expect(model.turns.filter(isAuditor).flatMap(itemsOf)).toEqual(['TC-1']);
  expect(json).toMatchObject({ score: 100, verdict: 'MOSTLY COMPLIANT', stopReason: 'suite-red' });
  expect(plans.paths()).toContain('sessions/sums/AUDIT_REPORT.md');
  expect((await runCli(repo.root, ['audit', 'nothing'])).code).toBe(2);
});

test('a compliant session plan is not DONE while its issue may be open', async () => {
  const repo = mathRepo(FILES);
  const spec = '---\nissue: 4\n---\n\n# Sums\n\n### TC-1: Adds (happy)\n\nGiven 1, when 2 is added, then 3.\n';
  const plans = plansBranch(repo, { 'sessions/sums.md': spec });
  const model = await scriptedModel(scriptedAuditor({ proof }));
  expect((await runCli(repo.root, ['audit', 'sums', '--json'], { model })).json.verdict).toBe('COMPLIANT');
  expect(plans.read('sessions/INDEX.md')).toContain('| IN_PROGRESS |');
});
