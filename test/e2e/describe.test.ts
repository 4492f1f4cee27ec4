import { expect, test } from 'vitest';
import { submit } from '../support/model.ts';
import { bugSpec } from '../support/planning-model.ts';
import { plansBranch } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';

const SPEC = bugSpec('src/total.js', 2);
const PATH = 'sessions/totals-ignore-the-discount.md';

function setUp() {
  const repo = scratchRepo({ 'src/total.js': 'const a = 1;\nexport const total = a;\n' });
  const describe = async (specs: object[], ...args: string[]) => {
    const model = await scriptedModel((turn) => submit(specs[turn.index] ?? specs.at(-1)));
    const words = args.some((arg) => !arg.startsWith('--')) ? args : ['Totals ignore the discount', ...args];
    return { ...(await runCli(repo.root, ['describe', ...words, '--json'], { model })), turns: model.turns };
  };
  return { plans: plansBranch(repo), describe };
}

test('a spec is posted and saved as a session plan, once', async () => {
  const { plans, describe } = setUp();
  const { code, json } = await describe([{ ...SPEC, desired: 'Less the discount.\n\n# Ping @octocat <img>' }]);
  expect(code).toBe(0);
  expect(json).toMatchObject({ path: PATH, counts: { happy: 1, error: 1, regression: 1, edge: 0 } });
  for (const text of [json.report, plans.read(PATH)]) {
    for (const part of [
      '`src/total.js:2`',
      '**Root cause:**',
      'TC-3: No discount (regression)',
      '`PATCH /orders/7` gives 422 `DISCOUNT_TOO_LARGE`',
      '3 in all',
    ]) {
      expect(text).toContain(part);
    }
    expect(text).not.toMatch(/^# Ping|<img>/m);
  }
  expect(json.report).not.toContain('@octocat');
  expect(plans.read('sessions/INDEX.md')).toContain('[billing] Totals count the discount');

  const head = plans.commit({
    [PATH]: `${plans.read(PATH).replace('---\n', '---\nparent: shop\n')}\n## Notes\n\nAsk Ada.\n`,
  });
  expect(await describe([])).toMatchObject({ code: 0, turns: [], json: { stopReason: 'unchanged' } });
  expect(plans.head()).toBe(head);

  await describe([{ ...SPEC, current: 'It is too high.' }], '--again');
  expect(plans.read(PATH)).toMatch(/parent: shop[^]*It is too high[^]*## Notes\n\nAsk Ada.\n$/);
  expect(plans.read(PATH).match(/## Context/g)).toHaveLength(1);
  expect(plans.read('sessions/INDEX.md').match(/\[billing\]/g)).toHaveLength(1);
});

test('each fault goes back to the worker', async () => {
  const [happy, error] = SPEC.cases;
  const { code, turns } = await setUp().describe([
    { ...SPEC, rootCause: '', affected: [...bugSpec('src/total.js', 3).affected, ...bugSpec('src/gone.js').affected] },
    {
      ...SPEC,
      type: 'feature',
      cases: [
        { ...happy, then: 'TBD' },
        { ...error, errorCode: undefined },
        { ...happy, when: 'GET /orders' },
      ],
    },
    { ...SPEC, type: 'refactor' },
    SPEC,
  ]);
  const faults = turns.slice(1).map(({ results }) => results[0].text);
  expect(faults[0]).toMatch(/total.js:3 does not exist[^]*gone.js is not a file[^]*needs its rootCause/);
  expect(faults[1]).toMatch(
    /2 error cases[^]*1 regression case[^]*TC-1 holds the placeholder[^]*TC-2 ends in 422[^]*TC-3 is an API case/,
  );
  expect(faults[2]).toContain('3 regression cases');
  expect(code).toBe(0);
});

test('a spec that never passes is not saved, and no request is refused', async () => {
  const { plans, describe } = setUp();
  expect(await describe([bugSpec('src/gone.js')])).toMatchObject({ code: 1, json: { status: 'failed' } });
  expect(await describe([], ' ')).toMatchObject({ code: 2, turns: [] });
  expect(plans.head()).toBeUndefined();
});

test('requests that race, and start with the same words, each keep their file and row', async () => {
  const { plans, describe } = setUp();
  const start = 'The total of an order is wrong when it has';
  await Promise.all(['a discount', 'tax', 'tax'].map((end) => describe([SPEC], `${start} ${end}`)));
  expect(plans.paths().filter((path) => path.startsWith('sessions/the-total'))).toHaveLength(2);
  expect(plans.read('sessions/INDEX.md').match(/\[billing\]/g)).toHaveLength(2);
});
