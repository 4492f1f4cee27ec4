import { expect, test } from 'vitest';
import { newFinding, scoreOf, type Severity, verdictOf } from '../../../src/jobs/audit/findings.ts';
import { Ledger } from '../../../src/jobs/audit/ledger.ts';

const finding = (severity: Severity, quote: string, more = {}) =>
  newFinding({
    severity,
    lens: 'placeholder',
    title: 'A',
    detail: '',
    paths: [],
    source: 'code',
    file: 'a.js',
    line: 1,
    quote,
    ...more,
  });

test.each([
  ['', 100, true, 100, 'COMPLIANT'],
  ['', 100, false, 100, 'MOSTLY COMPLIANT'],
  ['high', 100, true, 90, 'MOSTLY COMPLIANT'],
  ['high low', 100, true, 89, 'NEEDS WORK'],
  ['high medium', 85, true, 86, 'COMPLIANT'],
  ['critical', 50, true, 75, 'CRITICAL ISSUES'],
  ['critical critical critical critical low', 100, true, 0, 'CRITICAL ISSUES'],
])('%j at the pass mark %i, suite green: %s', (severities, passMark, isGreen, score, verdict) => {
  const open = (severities.match(/\w+/g) ?? []).map((severity) => ({ severity: severity as Severity }));
  expect([scoreOf(open), verdictOf(open, passMark, isGreen)]).toEqual([score, verdict]);
});

test('a finding keeps its id when it moves or is reworded, counts once, and regresses when it comes back', () => {
  const ledger = new Ledger();
  ledger.add(finding('low', 'return 1'));
  ledger.add(finding('high', ' return  1', { line: 9, title: 'B' }));
  expect(ledger.open().map(({ severity }) => severity)).toEqual(['high']);
  ledger.open()[0].state = 'fixed';
  ledger.add(finding('high', 'return 1'));
  expect(ledger.open()[0].blocker.kind).toBe('regressing');
});

test('a gain under 2 points is a stall, and a gain below a score of 0 is not', () => {
  const ledger = new Ledger();
  for (const quote of 'abcdef') ledger.add(finding('critical', quote));
  ledger.add(finding('low', 'g'));
  const stalledAfterFixing = (at: number) => {
    ledger.open().at(at).state = 'fixed';
    ledger.endRound();
    return ledger.isStalled();
  };
  ledger.endRound();
  expect([stalledAfterFixing(0), stalledAfterFixing(-1)]).toEqual([false, true]);
  expect(ledger.scores()).toEqual([0, 0, 0]);
});
