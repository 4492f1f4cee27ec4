import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareRuns } from '../../src/suite/compare.ts';
import { judgeRun } from '../../src/suite/referee/results.ts';

const status = fc.constantFrom('passed', 'failed', 'skipped', undefined);
const runOf = (statuses: (string | undefined)[]) => ({
  tests: statuses.flatMap((status, i) => (status ? { id: `t${i}`, name: `t${i}`, status, message: '' } : [])),
  ...{ suiteErrors: [], output: '', touched: [], exitCode: Number(statuses.includes('failed')) },
});

test('a run is rejected when a test that ran stops running or a pass is lost, and never for a pure gain', () => {
  const property = fc.property(fc.array(fc.tuple(status, status), { maxLength: 4 }), (pairs) => {
    const run = runOf(pairs.map(([, now]) => now));
    const comparison = compareRuns(runOf(pairs.map(([was]) => was)), run);
    const rejection = judgeRun({ run, comparison }, { newFailures: true }, []);
    const ran = (status) => status === 'passed' || status === 'failed';
    const isLoss = pairs.some(([was, now]) => (was === 'passed' && now !== was) || (ran(was) && !ran(now)));
    if (isLoss) expect(rejection).toBeDefined();
    else if (pairs.every(([was, now]) => now || !was)) expect(rejection).toBeUndefined();
    expect(comparison.fixed).toHaveLength(pairs.filter(([was, now]) => was === 'failed' && now === 'passed').length);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test('a flaky test counts neither way, but may not vanish', () => {
  const flaky = new Set(['t0', 't1', 't2']);
  const { fixed, broken, vanished } = compareRuns(
    runOf(['passed', 'failed', 'passed']),
    runOf(['failed', 'passed']),
    flaky,
  );
  expect([fixed, broken, vanished.map(({ id }) => id)]).toEqual([[], [], ['t2']]);
});

test.each([
  ['skipped', { id: 'a.py', status: 'skipped' }, { id: 'b.py > b', status: 'passed' }],
  ['no-report', { id: 'a.py > a', status: 'skipped' }],
  [undefined, { id: 'a.py > a', status: 'skipped' }, { id: 'a.py > b', status: 'failed' }],
])('a load error that gives way to skips meets the rule %s: %j', (rule, ...tests) => {
  const withTests = (some) => ({ ...runOf([]), tests: [{ id: 'c', file: 'c.py', status: 'passed' }, ...some] });
  const before = withTests([{ id: 'a.py', file: 'a.py', status: 'failed', placeholder: true }]);
  const run = withTests(tests.map((one) => ({ ...one, file: one.id.slice(0, 4) })));
  expect(judgeRun({ run, comparison: compareRuns(before, run) }, { newFailures: true }, [])?.rule).toBe(rule);
});
