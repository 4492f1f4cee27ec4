import { describe, expect, it } from 'vitest';
import { readCoverage } from '../../../src/jobs/harden/coverage/read.ts';
import { scoreFunctions } from '../../../src/jobs/harden/crap.ts';
import { TrackedPaths } from '../../../src/jobs/harden/report-paths.ts';

const SOURCE = `function f(a, b) {
  if (a) return 1;
  const g = () => {
    return a ?? b;
  };
  return b ? g() : 2;
}
const h = (a) => a || 1;
`;
const WHOLE = [{ from: 1, to: Infinity }];
const HITS = Object.entries({ 2: 1, 3: 0, 4: 0, 6: 0, 8: 1 });
const lines = HITS.map(([line, hits]) => `<line number="${line}" hits="${hits}"/>`).join('');
const cobertura = (file: string, methods: string) =>
  `<?xml version="1.0"?><!DOCTYPE coverage SYSTEM "coverage-04.dtd"><coverage version="1"><sources><source>/repo/src</source></sources><packages><package><classes><class filename="${file}"><methods>${methods}</methods><lines>${lines}</lines></class></classes></package></packages></coverage>`;
const at = (line: number, column: number) => ({ start: { line, column }, end: { line, column: null } });

const REPORTS = {
  lcov: `TN:\r\nSF:src/a.js\r\nFN:8,h\r\nFNDA:0,h\r\n${HITS.map((hit) => `DA:${hit}\r\n`).join('')}end_of_record\r\n`,
  Cobertura: cobertura('a.js', '<method name="h" hits="0"><lines><line number="8" hits="0"/></lines></method>'),
  'Istanbul JSON': JSON.stringify({
    '/repo/src/a.js': {
      statementMap: { ...[at(2, 2), at(3, 12), at(4, 4), at(6, 2), at(8, 10), at(8, 17)] },
      s: { ...[1, 0, 0, 0, 1, 0] },
    },
  }),
};

function score(report: string, { path = 'src/a.js', source = SOURCE, hunks = WHOLE } = {}) {
  const coverage = readCoverage(
    [{ name: 'coverage/x', bytes: Buffer.from(report) }],
    new TrackedPaths('/repo', [path]),
  );
  return scoreFunctions([{ path, source, hunks }], coverage);
}

it.each(Object.entries(REPORTS))('scores each function by its own lines, from %s', async (_format, report) => {
  expect((await score(report)).scored).toMatchObject([
    { name: 'g', complexity: 2, coverage: 0, crap: 6 },
    // Its line ran when the file loaded, but it was never called.
    { name: 'h', complexity: 2, coverage: 0, crap: 6 },
    { name: 'f', complexity: 3, coverage: 1 / 3, crap: expect.closeTo(9 * (2 / 3) ** 3 + 3), missed: [3, 6] },
  ]);
});

it.each([
  [2, ['f']],
  [4, ['g']],
  [6.5, ['f']],
  [7.5, []],
])('takes a change at line %d to touch %j', async (line, names) => {
  const { scored } = await score(REPORTS.lcov, { hunks: [{ from: line, to: line }] });
  expect(scored.map(({ name }) => name)).toEqual(names);
});

it('takes complexity from the report for other languages', async () => {
  const report = cobertura('A.cs', `<method name="Total" complexity="10"><lines>${lines}</lines></method>`);
  expect((await score(report, { path: 'src/A.cs' })).scored).toMatchObject([{ name: 'Total', crap: 31.6 }]);
});

describe('what cannot be measured', () => {
  it.each([
    [REPORTS.lcov, { path: 'src/other.js' }, /does not have this file/],
    [REPORTS.lcov, { source: 'function (' }, /does not parse/],
    ['SF:src/a.js\nend_of_record', {}, /none of its lines/],
    [
      cobertura('a.py', `<method complexity="0"><lines>${lines}</lines></method>`),
      { path: 'src/a.py' },
      /no complexity/,
    ],
  ])('gets no score, case %#', async (report, file, reason) => {
    const { scored, unmeasured } = await score(report, file);
    expect([scored, unmeasured[0].reason]).toEqual([[], expect.stringMatching(reason)]);
  });

  it.each([
    'SF:src/a.js\nDA:1,1',
    'SF:a\nDA:x\nend_of_record',
    '{"total":{"lines":1}}',
    '<coverage a="1"><project/></coverage>',
  ])('is refused: %s', (report) => expect(() => score(report)).toThrow(/^Cannot read coverage\/x: /));
});

it.each([
  ['src/a.js', 'web/coverage/lcov.info', 'web/src/a.js'],
  ['src/a.js', 'lcov.info', undefined],
  ['D:\\ci\\api\\src\\a.js', 'lcov.info', 'api/src/a.js'],
  ['/repo/dist/api/src/a.js', 'lcov.info', undefined],
])('takes %s in %s to mean %s', (given, report, tracked) => {
  expect(new TrackedPaths('/repo', ['api/src/a.js', 'web/src/a.js']).resolve(given, report)).toBe(tracked);
});
