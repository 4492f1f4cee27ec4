// Real node:test coverage and real runs of each mutant. Only the model and GitHub are stand-ins.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { testFile, write } from '../support/fixing.ts';
import { pullFrom, testGitHub } from '../support/github/fixture.ts';
import { runAction } from '../support/github/index.ts';
import { call, submit } from '../support/model.ts';
import { plansBranch } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';

/** Its complexity is 7, so with no test its CRAP score is 56. */
const priced = (name: string) => `export function ${name}(kind, a, b, c) {
  if (kind === 'gift') return 0;
  const extra = a ?? b ?? c ?? 0;
  return extra > 9 || extra < 0 ? 9 : extra;
}
`;
const IMPORT = "import * as shop from '../src/shop.js';";
const LEGACY = priced('legacy');
const START = {
  'package.json': '{ "type": "module" }\n',
  'tools/mutate.js': readFileSync(new URL('../support/mutate.js', import.meta.url), 'utf8'),
  'src/shop.js': LEGACY,
  'test/shop.test.js': testFile("test('loads', () => assert.ok(shop));", IMPORT),
};
const FEATURE = { 'src/shop.js': `${LEGACY}\n${priced('price')}` };
const MUTATION = { harden: { mutation: 'node tools/mutate.js {ranges}' } };

const ADDED = call('submit', { outcome: 'added', reason: 'Pins the price.' });
const adding = (body: string, name = 'price') => ({
  tools: [write(`test/${name}.test.js`, testFile(body, IMPORT)), ADDED],
});
const killing = (name = 'price') => adding(`test('${name}', () => assert.equal(shop.${name}('book', 4), 4));`, name);

function shop(config: object = MUTATION, feature: Record<string, string> = FEATURE) {
  const repo = scratchRepo(START, config);
  repo.git('switch', '-qc', 'slice/prices');
  return { ...repo, tip: repo.commit(feature) };
}

describe('above the gate', () => {
  it('commits tests that kill a survivor, for the touched function alone', async () => {
    const repo = shop();
    const model = await scriptedModel(() => killing());
    const { code, json } = await runCli(repo.root, ['harden', '--json'], { model });

    expect([code, json.verdict, json.score]).toEqual([0, 'passed', 7]);
    expect(json.functions).toMatchObject([{ name: 'price', complexity: 7, coverage: 1 }]);
    expect(json.added).toMatchObject([
      { killed: 1, files: ['test/price.test.js'], commit: repo.git('rev-parse', 'HEAD') },
    ]);
    expect(json.report).toContain('56 → 7');
    expect(model.turns[0].prompt).toContain('line 8, survived, EqualityOperator: `===` became `!==`');
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  it('adds the first test of a file for which the mutation tool, like Stryker, will not start', async () => {
    const mutation = 'test -f test/price.test.js && node tools/mutate.js {ranges} || echo No tests were executed.';
    const model = await scriptedModel(() => killing());
    const { json } = await runCli(shop({ harden: { mutation } }).root, ['harden', '--json'], { model });
    expect(json).toMatchObject({ verdict: 'passed', added: [{ killed: 1 }] });
    expect(model.turns[0].prompt).toContain('every mutant survives');
  });

  it('tells a worker what its tests kill', async () => {
    const tried = { tools: [killing().tools[0], call('run_tests')] };
    const model = await scriptedModel(({ index }) => (index ? { tools: [ADDED] } : tried));
    await runCli(shop().root, ['harden'], { model });
    expect(model.turns[1].results[1].text).toMatch(/would accept[^]*It kills 1 mutant/);
  });

  it('takes the three worst in a round', async () => {
    const names = ['w', 'x', 'y', 'z'];
    const repo = shop(MUTATION, { 'src/shop.js': LEGACY + names.map(priced).join('') });
    const model = await scriptedModel((turn) => killing(/<function>\n(\w+)/.exec(turn.prompt)[1]));
    const { json } = await runCli(repo.root, ['harden', '--json'], { model });
    expect(json).toMatchObject({ verdict: 'passed', rounds: 2, added: { length: 4, 3: { function: 'z' } } });
  });

  it('rejects a test that covers every line and kills nothing, and stops after two rounds', async () => {
    const repo = shop();
    const model = await scriptedModel(() => adding("test('runs', () => void shop.price('book', 4));"));
    const { code, json } = await runCli(repo.root, ['harden', '--json'], { model });

    expect([code, json.stopReason, json.score, model.turns.length]).toEqual([1, 'stalled', 56, 2]);
    expect(model.turns[1].prompt).toContain('no surviving mutant died');
    expect(repo.git('rev-parse', 'HEAD')).toBe(repo.tip);
  });

  it('lets no worker change the code or an existing test', async () => {
    const model = await scriptedModel(({ index }) =>
      index === 0
        ? { tools: [write('src/shop.js', ''), write('test/shop.test.js', '')] }
        : submit({ outcome: 'parked', reason: 'It cannot be reached.' }),
    );
    const { json } = await runCli(shop().root, ['harden', '--json'], { model });
    expect(model.turns[1].results.map(({ isError }) => isError)).toEqual([true, true]);
    expect(json.report).toContain('It cannot be reached.');
  });

  it.each([
    [{}, [], 'no-mutation-command'],
    [MUTATION, ['--report-only'], 'report-only'],
    [{ harden: { mutation: 'exit 0' } }, [], 'mutation-failed'],
  ])('fails with no model call, case %#', async (config, args, stopReason) => {
    const { code, json } = await runCli(shop(config).root, ['harden', '--json', ...args]);
    expect([code, json]).toMatchObject([1, { verdict: 'failed', score: 56, stopReason }]);
  });
});

describe('the verdict', () => {
  it('passes exactly on the gate', async () => {
    const five = 'export const five = (a) =>\n  a.b ?? a.c ?? a.d ?? a.e ?? 0;\n';
    const { code, json } = await runCli(shop({}, { 'src/shop.js': LEGACY + five }).root, ['harden', '--json']);
    expect([code, json.score]).toEqual([0, 30]);
  });

  it('takes no committed report for a measurement', async () => {
    const stale = { ...FEATURE, 'lcov.info': 'SF:src/shop.js\nDA:8,1\nend_of_record\n' };
    const repo = shop({ suite: { command: 'node --test --test-reporter=tap' } }, stale);
    const { code, json } = await runCli(repo.root, ['harden', '--json']);
    expect([code, json.verdict, json.score]).toEqual([1, 'not-measured', null]);
    expect(json.report).toContain('harden.coverage');
  });

  it('does not pass while one file is not measured', async () => {
    const repo = shop(
      {},
      { 'src/shop.js': `${LEGACY}export const one = () => 1;\n`, 'src/tax.py': 'def tax(): pass\n' },
    );
    const { code, json } = await runCli(repo.root, ['harden', '--json']);
    expect([code, json]).toMatchObject([1, { verdict: 'not-measured', notMeasured: [{ path: 'src/tax.py' }] }]);
  });
});

describe('what is measured', () => {
  const measured = async (root: string, ...args: string[]) => {
    const { json } = await runCli(root, ['harden', '--json', '--report-only', ...args]);
    return json.error ?? json.functions.map(({ name }) => name);
  };

  it("is a named slice's branch, and after its merge the files that its work graph writes", async () => {
    const repo = shop();
    repo.git('switch', '-q', 'main');
    plansBranch(repo, {
      'released/prices/plan.md': '# Prices\n',
      'released/prices/WORKGRAPH.md': '```json\n{ "nodes": [{ "id": "api", "writes": ["src/**"] }] }\n```\n',
    });
    expect(await measured(repo.root, 'prices')).toEqual(['price']);
    repo.git('merge', '-q', '--ff-only', 'slice/prices');
    expect(await measured(repo.root, 'prices')).toEqual(['legacy', 'price']);
    expect(await measured(repo.root, '--base', 'HEAD~1')).toEqual(['price']);
    expect(await measured(repo.root, 'pirces')).toContain('Did you mean prices?');
    expect(await measured(repo.root, '--base', 'nowhere')).toContain('not a branch, tag or commit');
  });
});

describe('on GitHub', () => {
  const config = { ...MUTATION, sandbox: { mode: 'auto' } };

  it("pushes to a pull request's branch, and sets a check", async () => {
    const github = await testGitHub(START, config);
    const number = pullFrom(github, 'feature', FEATURE);
    const model = await scriptedModel(() => killing());
    const { result } = await runAction(github, github.comment(number, '/slice harden'), { model });
    expect(result.added).toMatchObject([{ commit: github.git('rev-parse', 'feature') }]);
    expect(github.checkRuns).toMatchObject([{ conclusion: 'success', head_sha: result.added[0].commit }]);
  });

  it('opens a pull request for an issue, and leaves the default branch alone', async () => {
    const github = await testGitHub(START, config);
    const model = await scriptedModel(() => killing('legacy'));
    const { result } = await runAction(github, github.label(github.openIssue(), 'slice:harden'), { model });
    expect(result.report).toMatch(/The work is in \[pull request \d+\]/);
    const branches = github.pushes().filter(({ ref }) => ref.startsWith('refs/heads/'));
    expect(branches).toMatchObject([{ ref: expect.stringContaining('slicewright/harden-') }]);
  });
});
