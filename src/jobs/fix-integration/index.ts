import { endedBy, InputError } from '../../errors.ts';
import { fence } from '../../markdown/write.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import { countTests } from '../../suite/reports/results.ts';
import { isGreen } from '../../suite/run.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { fixPolicy } from './fixer.ts';
import { Ledger } from './ledger.ts';
import { type Ending, fixLoop } from './loop.ts';
import { fixReport, showFixes } from './report.ts';
import { fixesIn } from './resume.ts';

export { type Ending, fixLoop, Ledger, showFixes };

export async function run({ subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const { start } = ports.host;
  let referee: Referee;
  try {
    referee = await Referee.open(ports, start.commit);
  } catch (error) {
    if (error instanceof InputError) throw error;
    return withoutBaseline(endedBy(error));
  }
  const delivery = new Delivery(ports, referee, {
    job: 'fix-integration',
    branch: start.branch,
    pullRequest: subject?.number,
  });
  const ledger = new Ledger(referee);

  let ending: Ending;
  try {
    for (const { trial, commit } of await delivery.resume(fixPolicy()))
      ledger.fixes.push(...(await fixesIn(ports.repo, trial, commit)));
    ending = await fixLoop(ports, referee, ledger);
  } catch (error) {
    ending = endedBy(error);
  }
  if (ending.isBadInput && ledger.fixes.length === 0) throw new InputError(ending.error);
  const { ok: delivered } = await delivery.deliver();
  // A merge with what was pushed meanwhile can bring failing tests of its own.
  if (ending.stopReason === 'green' && !isGreen(referee.head.run)) {
    ledger.park(ledger.open(), 'It came with a push made while the job ran, and no fixer has tried it.');
    ending.stopReason = 'all-parked';
  }

  const short = ledger.fixes.length > 0 ? 'partial' : 'failed';
  return {
    status: ending.stopReason === 'green' && delivered ? 'success' : short,
    stopReason: ending.stopReason,
    report: fixReport(ports, { referee, ledger, delivery, ending, delivered }),
    fields: {
      iterations: ledger.iterations,
      suiteRuns: referee.suite.runs,
      baseline: countTests(referee.baseline.run.tests),
      final: countTests(referee.head.run.tests),
      fixed: ledger.fixes.flatMap(({ tests, files, commit }) =>
        tests.map((test) => ({ test, files, commit: delivery.idOf(commit) })),
      ),
      parked: ledger.parked().map(({ test, reason, hypothesis }) => ({ test, reason, hypothesis })),
      flaky: [...referee.flaky],
      delivered,
      error: ending.error,
    },
  };
}

function withoutBaseline({ stopReason, error }: Ending): JobResult {
  const none = countTests([]);
  const headline = { infra: 'the suite cannot run', time: 'the time ran out during the baseline' }[
    stopReason as string
  ];
  return {
    status: 'failed',
    stopReason,
    report: {
      headline: headline ?? 'cancelled during the baseline',
      body: error === undefined ? undefined : fence(error),
    },
    fields: {
      iterations: 0,
      suiteRuns: 0,
      baseline: none,
      final: none,
      fixed: [],
      parked: [],
      flaky: [],
      delivered: true,
      error,
    },
  };
}
