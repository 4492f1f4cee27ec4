import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/errors.ts';
import { LARGEST_REPORT } from '../../../src/suite/reports/read.ts';
import { outline, read, ROOT } from '../../support/reports.ts';

const jest = (file: string, ...tests: [string, string][]) => ({
  numTotalTestSuites: 1,
  testResults: [{ name: file, assertionResults: tests.map(([title, status]) => ({ title, status })) }],
});
const go = (Test: string, Action: string) => JSON.stringify({ Action, Package: 'p', Test });

/** The same run in every format: "größe" passes and "b" fails. */
const SAMPLES: Record<string, string> = {
  junit:
    '<?xml version="1.0"?>\n<testsuite>\n<testcase name="größe"/>\n<testcase name="b"><failure/></testcase>\n</testsuite>',
  trx: '<TestRun id="1">\n<Results><UnitTestResult testName="größe" outcome="Passed"/>\n<UnitTestResult testName="b" outcome="Failed"/></Results></TestRun>',
  tap: 'TAP version 13\nok 1 - größe\nnot ok 2 - b\n1..2',
  go: `${go('größe', 'pass')}\n${go('b', 'fail')}`,
  jest: JSON.stringify(jest('a.test.js', ['größe', 'passed'], ['b', 'failed']), undefined, 1),
  mocha: JSON.stringify({ stats: { tests: 9 }, tests: [{ title: 'größe' }, { title: 'b', err: { message: 'no' } }] }),
  ctrf: '{"results":{"tests":[{"name":"größe","status":"passed"},{"name":"b","status":"failed"}]}}',
  scenarios: '{"scenarios":[{"name":"s","tests":[{"name":"größe","passed":true},{"name":"b","passed":false}]}]}',
  playwright: JSON.stringify({
    errors: [],
    suites: [
      {
        specs: Object.entries({ größe: 'expected', b: 'unexpected' }).map(([title, status]) => ({
          title,
          tests: [{ status }],
        })),
      },
    ],
  }),
};

const FORMS: Record<string, (text: string) => string | Uint8Array> = {
  plain: (text) => text,
  'a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE with no BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'a stray byte': (text) => Buffer.concat([Buffer.from(`${text}\n`), Buffer.from([0xe2, 0x0a])]),
  noise: (text) =>
    `\n> app@1.0.0 test\n{ a: 1 } <b>\n{"level":30}\n{"cut":\n\u001b[2J\u001b[0f${text}\nnpm ERR! {"x"\n`,
};

describe.each(Object.entries(SAMPLES))('%s', (_format, sample) => {
  it.each(Object.entries(FORMS))('is read with %s', (_form, change) => {
    const { tests, suiteErrors } = read(change(sample));
    expect(tests.map(({ name, status }) => `${name} ${status}`)).toEqual(['größe passed', 'b failed']);
    expect(suiteErrors).toEqual([]);
  });

  it('is never green, and never crashes the reader, when it is cut short', () => {
    // A stream of Go events with no `start` has nothing that says how long it is.
    const whole = sample.startsWith('{"Action') ? `{"Action":"start","Package":"p"}\n${sample}` : sample;
    for (let length = 0; length < whole.length; length++) {
      try {
        expect(outline(whole.slice(0, length)).join()).toMatch(/failed|error|^$/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });
});

describe('finding the report', () => {
  it('is not misled by another format inside a message', () => {
    const quoted = `${SAMPLES.junit}\n${SAMPLES.tap}`;
    expect(outline({ scenarios: [{ name: 's', tests: [{ name: 'x', passed: false, error: quoted }] }] })).toEqual([
      'failed: s > x',
    ]);
    const log = `<system-out><![CDATA[\n${SAMPLES.tap}\n${SAMPLES.ctrf}]]></system-out>`;
    expect(outline(`<testsuite><testcase name="x"/>${log}</testsuite>`)).toEqual(['passed: x']);
  });

  it('merges several files, and several reports in one output', () => {
    expect(read(SAMPLES.junit, SAMPLES.ctrf).tests).toHaveLength(4);
    for (const sample of [SAMPLES.junit, SAMPLES.jest, SAMPLES.tap]) {
      expect(read(`${sample}\n> next package\n${sample}`)).toMatchObject({ tests: { length: 4 }, suiteErrors: [] });
    }
  });

  it('heeds the encoding that XML declares', () => {
    const bytes = Buffer.from(
      '<?xml version="1.0" encoding="windows-1251"?><testsuite><testcase name="\xe4\xe0"/></testsuite>',
      'latin1',
    );
    expect(outline(bytes)).toEqual(['passed: да']);
  });

  it.each([
    [' \n', /the-report: it is empty/],
    ['All 12 tests passed', /no whole test report in a known format/],
    [`${SAMPLES.jest}\n${SAMPLES.jest.slice(0, 80)}`, /JSON is malformed or cut short/],
    ['<testsuite>\n<testcase name="a">\n</testsuite>', /XML is malformed or cut short at line 3/],
    ['{"scenarios":[{"name":"s","tests":[{"name":"a","passed":"false"}]}]}', /scenarios\.0\.tests\.0\.passed is wrong/],
    ['<!DOCTYPE a [<!ENTITY b "c">]><testsuite name="&b;"/>', /declares XML entities/],
    ['<testsuite name="a">'.repeat(101), /limit of 100 levels/],
    [`{"a":${'['.repeat(201)}`, /limit of 200 levels/],
    [Array.from({ length: 102 }, (_, depth) => `${' '.repeat(depth)}ok 1`).join('\n'), /limit of 100 levels/],
  ])('refuses bad input %#, with the cause', (report, cause) => {
    expect(() => read(report)).toThrow(cause);
    expect(() => read(report)).toThrow(InputError);
  });

  it('refuses a report past the size limit', () => {
    expect(() => read(new Uint8Array(LARGEST_REPORT + 1))).toThrow(/limit of 128 MiB/);
  });
});

describe('ids', () => {
  it('hold no absolute path, whichever machine wrote the report', () => {
    for (const folder of [ROOT, '/home/runner/work/app', 'C:\\code\\app']) {
      expect(outline(jest(`${folder}/test/a.test.js`, ['/api/users', 'passed']))).toEqual([
        'passed: test/a.test.js > /api/users',
      ]);
    }
    const namesakes = ['x', 'y'].map((name) => jest(`/ci/${name}/test/a.test.js`, ['t', 'passed']));
    expect(outline(...namesakes)).toEqual(['passed: x/test/a.test.js > t', 'passed: y/test/a.test.js > t']);
  });

  it('are unique, and do not move when results change or other tests appear', () => {
    const names = fc.array(fc.constantFrom('a', 'a ', 'b', 'a [2]', 'a [2] [2]', ''), { maxLength: 12 });
    const idsOf = (list: string[], status: string) =>
      read(jest('f', ...list.map((name): [string, string] => [name, status]))).tests.map(({ id }) => id);
    const property = fc.property(names, fc.nat(12), (list, at) => {
      const ids = idsOf(list, 'failed');
      expect(new Set(ids).size).toBe(list.length);
      expect(idsOf(list.toSpliced(at, 0, 'new'), 'passed').filter((id) => id !== 'f > new')).toEqual(ids);
    });
    fc.assert(property, { seed: 1 });
  });
});
