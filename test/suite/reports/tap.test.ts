import fc from 'fast-check';
import { Parser } from 'tap-parser';
import { expect, it } from 'vitest';
import { countTests } from '../../../src/suite/reports/results.ts';
import { outline, read } from '../../support/reports.ts';

const tap = (...lines: string[]) => lines.join('\n');

it.each([
  [tap('1..3', 'ok 1 a'), ['passed: a', 'error: TAP plan']],
  [tap('ok 1 a'), ['passed: a', 'error: TAP plan']],
  [tap('1..9', 'ok 1 a', 'Bail out! No database'), ['passed: a', 'error: Bail out']],
  [tap('    ok 1 - a', '    1..2', 'not ok 1 - s', '1..1'), ['passed: s > a', 'error: s > TAP plan']],
  [tap('1..0 # SKIP nothing to do'), []],
  [tap('1..1', 'ok, connected', 'ok then', 'ok 1 - a \\# b # time=4ms'), ['passed: a # b']],
  [tap('1..2', 'not ok 1 a', '  ---', '  log: |', '    ok 7', '    ...', 'not ok 2 b'), ['failed: a', 'failed: b']],
  [tap('1..1', 'not ok 1 - s {', '    1..1', '    not ok 1 - a', '}'), ['failed: s > a']],
  [tap('    not ok 1 - a', '    1..1', 'not ok 1 - s # TODO', '1..1'), ['skipped expectedFailure: s > a']],
  [tap('    ok 1 - a', '    1..1', 'not ok 1 - s', '1..1'), ['passed: s > a', 'failed placeholder: s']],
])('reads stream %#', (stream, expected) => {
  expect(outline(stream)).toEqual(expected);
});

it('counts repeated names under their own heading only', () => {
  const second = ['# two', 'not ok 2 should be equal', 'ok 3 should be equal'];
  const expected = ['failed: two > should be equal', 'passed: two > should be equal [2]'];
  expect(outline(tap('# one', 'ok 1 should be equal', ...second, '1..3')).slice(1)).toEqual(expected);
  expect(outline(tap(...second, '1..2'))).toEqual(expected);
});

it('takes the comments after a failure for its message, where there are no headings', () => {
  const { tests } = read(tap('1..2', 'not ok 1 a', '# got 3', 'ok 2 b'));
  expect(tests).toMatchObject([{ id: 'a', message: 'got 3' }, { id: 'b' }]);
});

it('agrees with tap-parser on counts and on the verdict', () => {
  const point = fc.tuple(
    fc.boolean(),
    fc.constantFrom('', ' # SKIP why', ' # todo', '\n  ---\n  a: b\n  ...', '\n# note', '\nnoise'),
  );
  const property = fc.property(fc.array(point, { minLength: 1 }), fc.nat(1), (points, missing) => {
    const lines = points.map(([ok, rest], i) => `${ok || rest.includes('SKIP') ? '' : 'not '}ok ${i + 1} - t${rest}`);
    const stream = tap('TAP version 14', ...lines, `1..${points.length + missing}\n`);
    const theirs = Parser.parse(stream).find(([kind]) => kind === 'complete')[1];
    const { tests, suiteErrors } = read(stream);
    const { failed, skipped } = countTests(tests);
    expect([tests.length, skipped, failed + suiteErrors.length === 0]).toEqual([
      theirs.count,
      theirs.skip + theirs.todo,
      theirs.ok,
    ]);
  });
  fc.assert(property, { seed: 1 });
});

it('gives the last failure the comments under it, as Bats writes them, without the totals', () => {
  expect(read('1..1\nnot ok 1 a\n# `false` failed\n# fail 1\n').tests[0].message).toBe('`false` failed');
});
