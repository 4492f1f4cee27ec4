import { describe, expect, it } from 'vitest';
import { outline, read, ROOT } from '../../support/reports.ts';

describe('Jest and Vitest JSON', () => {
  const file = (rest: object) => ({ name: `${ROOT}/a.test.js`, assertionResults: [], ...rest });

  it('reads each status, and a pass on a retry', () => {
    const assertionResults = [
      { ancestorTitles: ['s'], title: 'a', status: 'passed', failureMessages: ['first try'] },
      ...['pending', 'todo', 'failed'].map((status) => ({ title: status, status, location: null })),
    ];
    expect(outline({ testResults: [file({ status: 'failed', assertionResults })] })).toEqual([
      'passed flaky: a.test.js > s > a',
      'skipped: a.test.js > pending',
      'skipped expectedFailure: a.test.js > todo',
      'failed: a.test.js > failed',
    ]);
  });

  it('keeps a file that did not load, and a run that failed for no stated reason', () => {
    expect(read({ testResults: [file({ status: 'failed', message: '\u001b[31mSyntaxError' })] })).toEqual({
      tests: [],
      suiteErrors: [{ id: 'a.test.js', file: 'a.test.js', message: 'SyntaxError' }],
    });
    const passing = file({ assertionResults: [{ title: 'a', status: 'passed' }] });
    expect(outline({ success: false, testResults: [passing] })).toContain('error: Test run');
  });
});

it('tells namesakes apart in Mocha JSON, and adds failed hooks', () => {
  const test = (rest: object) => ({ title: 'a', fullTitle: 's a', err: {}, ...rest });
  const [passed, failed, pending] = [test({ speed: 'fast' }), test({ err: { message: 'no' } }), test({})];
  const hook = { title: '"before all" hook', err: { message: 'boom' } };
  expect(
    outline({ stats: {}, tests: [passed, pending, failed], pending: [pending], failures: [failed, hook] }),
  ).toEqual(['passed: s > a', 'skipped: s > a [2]', 'failed: s > a [3]', 'failed placeholder: "before all" hook']);
});

it('reads one Playwright test for each project, and global errors', () => {
  const tests = [
    { projectName: 'a', status: 'flaky', results: [{ status: 'failed' }, { status: 'passed' }] },
    { projectName: 'b', status: 'expected', expectedStatus: 'failed' },
    { projectName: 'c', status: 'unexpected', results: [{ errors: [{ message: 'Timed out' }] }] },
  ];
  const suites = [
    { title: 'x.spec.ts', suites: [{ title: 's', specs: [{ title: 't', file: 'x.spec.ts', line: 3, tests }] }] },
  ];
  const report = { config: { rootDir: `${ROOT}/e2e` }, suites, errors: [{ message: 'globalSetup threw' }] };
  expect(outline(report)).toEqual([
    'passed flaky: a > x.spec.ts > s > t',
    'skipped expectedFailure: b > x.spec.ts > s > t',
    'failed: c > x.spec.ts > s > t',
    'error: Test run',
  ]);
  expect(read(report).tests[2]).toMatchObject({ file: 'e2e/x.spec.ts', line: 3, message: 'Timed out' });
});

it('takes no unknown CTRF status for a pass', () => {
  const tests = ['passed', 'pending', 'other', 'broken'].map((status) => ({ name: status, status, suite: ['s'] }));
  expect(read({ results: { tests } }).tests.map(({ status }) => status)).toEqual([
    'passed',
    'skipped',
    'skipped',
    'failed',
  ]);
});

it('hands on the evidence in a scenario report', () => {
  const tests = [
    {
      name: 'add',
      passed: false,
      expectation: 'is 201',
      request: { body: 1 },
      response: 'Oops',
      error: { message: '500' },
    },
    { name: 'update', passed: false, skipped: true },
    { name: 'delete', passed: false, expectedFailure: true },
  ];
  const report = { summary: { passed: 3, failed: 0, skipped: 0 }, scenarios: [{ name: 'Cart', tests }] };
  expect(outline(report)).toEqual([
    'failed: Cart > add',
    'skipped: Cart > update',
    'skipped expectedFailure: Cart > delete',
  ]);
  expect(read(report).tests[0]).toMatchObject({
    message: '500',
    expectation: 'is 201',
    request: '{"body":1}',
    response: 'Oops',
  });
});

describe('go test -json', () => {
  const event = (Action: string, Test?: string, more = {}) => JSON.stringify({ Action, Package: 'p', Test, ...more });

  it('counts a rerun once, and fails a test that never ends', () => {
    const stream = [
      event('fail', 'TestA'),
      'go: downloading x',
      event('pass', 'TestA'),
      event('run', 'TestB'),
      event('run', 'BenchmarkC'),
    ];
    expect(outline(stream.join('\n'))).toEqual(['passed flaky: p > TestA', 'failed: p > TestB']);
  });

  const build = [
    '{"ImportPath":"p [p.test]","Action":"build-output","Output":"undefined: x"}',
    '{"ImportPath":"p [p.test]","Action":"build-fail"}',
  ];
  it.each([
    [[...build, event('fail', undefined, { FailedBuild: 'p [p.test]' })]],
    [build],
    [['undefined: x', 'FAIL\tp [build failed]', '{"Action":"pass","Package":"q"}']],
  ])('keeps a failed build, form %#', (stream) => {
    expect(read(stream.join('\n')).suiteErrors).toEqual([
      { id: 'p', message: expect.stringContaining('undefined: x') },
    ]);
  });
});

describe('loose JSON producers', () => {
  const ctrf = (test: string) => `{"results":{"tests":[${test}]}}`;

  it("reads Python's NaN and Infinity, and leaves them alone in a name", () => {
    const report = ctrf(String.raw`{"name":"\"NaN\" is a\\","status":"passed","duration":NaN,"stop":-Infinity}`);
    expect(outline(report)).toEqual(['passed: "NaN" is a\\']);
  });

  it('reads a status in any case, and says why one that is not known fails', () => {
    const { tests } = read(ctrf('{"name":"a","status":" Passed"},{"name":"b","status":"broken"}'));
    expect(tests).toMatchObject([
      { status: 'passed' },
      { status: 'failed', message: expect.stringContaining('"broken"') },
    ]);
  });

  it("lists a Jest file's failed hook beside its failed test", () => {
    const message = '  ● a\n\n    1 is not 2\n\n  ● Test suite failed to run\n\n    teardown';
    const file = { name: 'a.test.js', status: 'failed', message, assertionResults: [{ title: 'a', status: 'failed' }] };
    expect(read({ testResults: [file] }).suiteErrors).toMatchObject([
      { id: 'a.test.js', message: 'Test suite failed to run\n\n    teardown' },
    ]);
  });
});

describe('what go test leaves unsaid', () => {
  const events = (...rows: string[][]) =>
    rows.map(([Action, Test, Output]) => JSON.stringify({ Action, Package: 'p', Test, Output })).join('\n');

  it('a result that follows output with no line break', () => {
    expect(outline(events(['run', 'TestA'], ['output', 'TestA', 'hi--- PASS: TestA (0.00s)\n'], ['pass']))).toEqual([
      'passed: p > TestA',
    ]);
  });

  it("the cause of a parent's failure", () => {
    const report = events(['run', 'T'], ['output', 'T/a/b', 'bad\n'], ['fail', 'T/a/b'], ['fail', 'T'], ['fail']);
    expect(read(report).tests[0]).toMatchObject({ id: 'p > T', message: 'bad' });
  });
});
