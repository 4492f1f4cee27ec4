import {
  blocks,
  code,
  type Content,
  fence,
  folded,
  join,
  list,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import type { Report } from '../../report/report.ts';
import type { Delivery } from '../../suite/delivery.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { countTests } from '../../suite/reports/results.ts';
import { type Failure, failuresOf, type SuiteRun } from '../../suite/run.ts';
import { clip } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import type { Ports } from '../job.ts';
import type { Fix, Ledger, Parked } from './ledger.ts';
import type { Ending, StopReason } from './loop.ts';

const WHY_STOPPED: Record<StopReason, string> = {
  green: 'the suite is green',
  'all-parked': 'every test that still fails is parked',
  stalled: 'it stalled: two attempts made no progress, with no fix between them',
  infra: 'something outside the code failed',
  cap: 'it reached the cap on iterations (limits.iterations)',
  budget: 'the budget is spent (limits.budget-usd)',
  time: 'the time is up (limits.minutes)',
  cancelled: 'it was cancelled',
};

const TESTS_SHOWN = 3;
const LONGEST_REASON = 1200;

interface Run {
  referee: Referee;
  ledger: Ledger;
  delivery: Delivery;
  ending: Ending;
  delivered: boolean;
}

export function fixReport({ host }: Ports, { referee, ledger, delivery, ending, delivered }: Run): Report {
  const { stopReason, error } = ending;
  const parked = ledger.parked();
  const untried = failuresOf(referee.head.run).filter(({ id }) => !parked.some(({ test }) => test === id));
  const refusals = [...ledger.refused.values()].map(
    ({ rule, detail }) => md`An edit was refused by the rule ${code(rule)}: ${detail}`,
  );
  const tookWork =
    ledger.fixes.length > 0 && (ledger.iterations > 2 || ledger.fixes.some(({ files }) => files.length > 1));
  return {
    headline: headline(referee, ledger, stopReason) + (delivered ? '' : ', but the branch was not moved'),
    body: blocks(
      table(
        ['', 'Passed', 'Failed', 'Skipped'],
        [countsRow('Before', referee.baseline.run), countsRow('After', referee.head.run)],
      ),
      md`Stopped because ${WHY_STOPPED[stopReason]}. ${count(ledger.iterations, 'iteration')}, ${count(referee.suite.runs, 'suite run')}.`,
      error && fence(error),
      showFixes(ledger, delivery),
      section(
        'Still failing',
        folded(untried, (some) => list(some.map(showUntried))),
      ),
    ),
    notes: [
      ...delivery.notes(),
      ...referee.notes(),
      ...refusals,
      ...(ending.learningsNote ? [ending.learningsNote] : []),
      ...(tookWork
        ? [md`These fixes took some work. ${code(host.command('learn'))} writes down what was learned.`]
        : []),
    ],
    next: nextStep(stopReason, code(host.command('fix-integration'))),
  };
}

export function showFixes(ledger: Ledger, delivery: Delivery): Markdown {
  return blocks(
    section(
      'Fixed',
      folded(ledger.fixes, (some) => list(some.map((fix) => showFix(fix, delivery)))),
    ),
    section(
      'Parked',
      folded(ledger.parked(), (some) => list(some.map(showParked))),
    ),
  );
}

function headline(referee: Referee, ledger: Ledger, stopReason: StopReason): string {
  if (stopReason === 'green') return ledger.fixes.length > 0 ? 'the suite is green' : 'the suite is already green';
  const fixed = ledger.fixes.reduce((sum, { tests }) => sum + tests.length, 0);
  const failing = failuresOf(referee.head.run).length;
  return `${fixed} fixed, ${failing} ${stopReason === 'all-parked' ? 'parked' : 'still failing'}`;
}

function countsRow(label: string, run: SuiteRun): Content[] {
  const { passed, failed, skipped } = countTests(run.tests);
  const errors = run.suiteErrors.length;
  return [label, passed, errors > 0 ? `${failed}, and ${count(errors, 'error')} outside any test` : failed, skipped];
}

function showFix({ commit, tests, files, cause }: Fix, delivery: Delivery): Markdown {
  const named = tests.map((test) => code(clip(test, 300)));
  const about = md`${delivery.show(commit)} in ${join(files.map(code))}${cause && ':'} ${clip(cause, 400)}`;
  return join([about, folded(named, list, TESTS_SHOWN)], '\n');
}

function showParked({ test, reason, hypothesis, byFixer }: Parked): Markdown {
  const decision = byFixer ? md`**To decide:** ${clip(reason, LONGEST_REASON)}` : md`${clip(reason, LONGEST_REASON)}`;
  const lines = [
    ...(hypothesis
      ? [md`**${byFixer ? 'Cause' : "The fixer's hypothesis"}:** ${clip(hypothesis, LONGEST_REASON)}`]
      : []),
    decision,
    ...(byFixer ? [] : [md`**To decide:** fix it by hand, or ask again for a fresh try.`]),
  ];
  return join([code(clip(test, 300)), list(lines)], '\n');
}

function showUntried({ id, message }: Failure): Markdown {
  return join([code(clip(id, 300)), clip(message.trim().split('\n', 1)[0]!, 200)], ': ');
}

function nextStep(stopReason: StopReason, again: Markdown): Markdown | undefined {
  if (stopReason === 'green') return undefined;
  if (stopReason === 'all-parked' || stopReason === 'stalled')
    return md`Settle what is parked, then ask again with ${again}.`;
  return stopReason === 'infra'
    ? md`Mend the cause above, then ask again with ${again}.`
    : md`Ask again with ${again} to go on.`;
}
