import { describe, expect, it } from 'vitest';
import { outline, read, ROOT } from '../../support/reports.ts';

const suite = (cases: string, attributes = '') => `<testsuite ${attributes}>${cases}</testsuite>`;

describe('JUnit XML', () => {
  it.each([
    ['><error/></testcase>', 'failed'],
    ['status="fail"/>', 'failed'],
    ['><skipped/><failure/></testcase>', 'failed'],
    ['><failure/><rerunFailure/></testcase>', 'failed'],
    ['><flakyFailure/></testcase>', 'passed flaky'],
    ['status="run" result="completed"/>', 'passed'],
    ['><system-out>&lt;failure/&gt;</system-out><!-- <failure/> --></testcase>', 'passed'],
    ['><skipped/></testcase>', 'skipped'],
    ['status="notrun"/>', 'skipped'],
    ['status="run" result="skipped"/>', 'skipped'],
    ['ignored="true"/>', 'skipped'],
    ['><skipped type="pytest.xfail"/></testcase>', 'skipped expectedFailure'],
    ['><skipped type="todo"/><failure/></testcase>', 'skipped expectedFailure'],
  ])('reads a case with %s as %s, whatever the totals', (rest, status) => {
    expect(outline(suite(`<testcase name="a" ${rest}`, 'tests="9" failures="7"'))).toEqual([`${status}: a`]);
  });

  it('gives the message, file and line, from the root', () => {
    const failure = `<failure message="1 &lt; 2">at ${ROOT}/src/a.py&#10;<![CDATA[<b>&amp;]]></failure>`;
    const [test] = read(suite(`<testcase name="a" file="${ROOT}/t.py" line="4">${failure}</testcase>`)).tests;
    expect(test).toMatchObject({ file: 't.py', line: 4, message: '1 < 2\nat src/a.py\n<b>&amp;' });
  });

  it('keeps the time and the machine out of ids, but not a Playwright project', () => {
    const run = suite('<testcase classname="Cart" name="a"/>', 'name="Cart-20260101120000" hostname="firefox"');
    expect(outline(`<testsuites>${run}</testsuites>`)).toEqual(['passed: Cart > a']);
    expect(outline(`<testsuites id="">${run}</testsuites>`)).toEqual(['passed: firefox > Cart > a']);
  });

  it('marks the cases that stand for a file, a build or a hook', () => {
    const failed = (attributes: string) => `<testcase ${attributes}><error/></testcase>`;
    const cases = [
      failed('classname="a.test.js" name="a.test.js"'),
      failed('name="[build failed]"'),
      '<testcase name="cart > adds"><skipped/></testcase>',
      failed('name="cart"'),
      failed('name="loads index.js"'),
    ];
    expect(read(suite(cases.join(''))).tests.map((test) => !!test.placeholder)).toEqual([
      true,
      true,
      false,
      true,
      false,
    ]);
  });

  it('keeps a failure of the suite itself', () => {
    expect(outline(suite('<testcase name="a"/><error message="x"/>', 'name="S"'))).toEqual([
      'passed: S > a',
      'error: S',
    ]);
    expect(outline(suite('', 'name="S" errors="1"'))).toEqual(['error: S']);
  });
});

describe('TRX', () => {
  const result = (name: string, outcome: string, inner = '') =>
    `<UnitTestResult testId="1" testName="${name}" outcome="${outcome}">${inner}</UnitTestResult>`;
  const run = (results: string, summary = '') =>
    `<TestRun id="x"><Results>${results}</Results><TestDefinitions><UnitTest id="1"><TestMethod className="C, Lib"/></UnitTest></TestDefinitions>${summary}</TestRun>`;

  it('counts the rows of a data-driven test, and not their parent', () => {
    const rows = `<InnerResults>${result('t (1)', 'Passed')}${result('t (2)', 'Timeout')}</InnerResults>`;
    expect(outline(run(result('t', 'Failed', rows) + result('C.u', 'NotExecuted')))).toEqual([
      'passed: C > t (1)',
      'failed: C > t (2)',
      'skipped: C.u',
    ]);
  });

  it('tells a crashed host from the echo of a failed test', () => {
    const summary = (text: string) =>
      `<ResultSummary outcome="Failed"><RunInfos><RunInfo outcome="Error"><Text>${text}</Text></RunInfo></RunInfos></ResultSummary>`;
    expect(outline(run(result('t', 'Failed'), summary('C.t [FAIL]')))).toEqual(['failed: C > t']);
    expect(outline(run(result('t', 'Passed'), summary('The host crashed')))).toEqual([
      'passed: C > t',
      'error: Test run',
    ]);
  });
});

describe('cases that stand for a hook', () => {
  const failed = (name: string, message = '') => `<testcase name="${name}"><error message="${message}"/></testcase>`;

  it("are pytest's second entry for a teardown, and jest-junit's for afterAll", () => {
    const cases = [failed('a'), failed('a', 'failed on teardown with x'), failed(' Test execution failure: hooks')];
    expect(outline(`<testsuite>${cases.join('')}</testsuite>`)).toEqual([
      'failed: a',
      'failed placeholder: a [2]',
      'failed placeholder: Test execution failure: hooks',
    ]);
  });
});
