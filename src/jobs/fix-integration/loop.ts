import { type LimitReason, messageOf, OutsideError, Stopped } from '../../errors.ts';
import type { Markdown } from '../../markdown/write.ts';
import { openBriefing } from '../../suite/briefing.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { failuresOf, isGreen } from '../../suite/run.ts';
import type { Ports } from '../job.ts';
import { runFixer } from './fixer.ts';
import type { Ledger } from './ledger.ts';
import { rankTargets, type Target } from './targets.ts';

export type StopReason = 'green' | 'all-parked' | 'stalled' | 'infra' | 'cap' | LimitReason;

export interface Ending {
  stopReason: StopReason;
  /** What failed, for `infra`. */
  error?: string;
  learningsNote?: Markdown;
}

interface Running {
  target: Target;
  dismiss: AbortController;
  done: Promise<void>;
}

/** Keeps up to `limits.workers` fixers on different groups of failures, until there is nothing left to try. */
export async function fixLoop(ports: Ports, referee: Referee, ledger: Ledger): Promise<Ending> {
  if (isGreen(referee.head.run)) return { stopReason: 'green' };
  const { limits } = ports.config;
  const briefing = await openBriefing(ports, referee.head.commit);
  const running = new Set<Running>();
  const errors: unknown[] = [];
  const mayStart = (): boolean =>
    errors.length === 0 && !ledger.stalled && ledger.iterations < limits.iterations && running.size < limits.workers;

  const start = (target: Target): void => {
    ledger.iterations += 1;
    const dismiss = new AbortController();
    const earlier = ledger.parked().find(({ byFixer, error }) => byFixer && error === target.error);
    const done = runFixer(
      ports,
      referee,
      briefing,
      target,
      earlier && `${earlier.hypothesis} ${earlier.reason}`,
      dismiss.signal,
    )
      .then((result) => ledger.record(target, result))
      .catch((error: unknown) => void errors.push(error))
      .finally(() => running.delete(fixer));
    const fixer: Running = { target, dismiss, done };
    running.add(fixer);
    showProgress(ports, referee, ledger, `Fixing ${target.failure.id}`);
  };

  for (;;) {
    for (const target of rankTargets(ledger.open())) {
      const isTaken = [...running].some(
        (other) => other.target.error === target.error || other.target.failure.id === target.failure.id,
      );
      if (mayStart() && !isTaken) start(target);
    }
    if (running.size === 0) break;
    await Promise.race([...running].map(({ done }) => done));
    // When the budget is spent, a draft that is already with the referee may still be accepted.
    const isBroken = errors.some((error) => !(error instanceof Stopped));
    for (const { target, dismiss } of running) if (isBroken || !ledger.isFailing(target.failure.id)) dismiss.abort();
  }
  return { ...endingOf(ports, referee, ledger, errors), learningsNote: briefing.learnings.note() };
}

function endingOf({ config }: Ports, referee: Referee, ledger: Ledger, errors: readonly unknown[]): Ending {
  if (isGreen(referee.head.run)) return { stopReason: 'green' };
  if (errors.length > 0) return endedBy(errors[0]);
  if (ledger.stalled) return { stopReason: 'stalled' };
  const isCapped = ledger.open().length > 0 && ledger.iterations >= config.limits.iterations;
  return { stopReason: isCapped ? 'cap' : 'all-parked' };
}

/** Whatever went wrong, the accepted fixes are still to be delivered and reported. */
export function endedBy(error: unknown): Ending {
  if (error instanceof Stopped) return { stopReason: error.reason };
  const isExpected = error instanceof OutsideError || !(error instanceof Error);
  return { stopReason: 'infra', error: isExpected ? messageOf(error) : error.stack };
}

function showProgress({ host }: Ports, referee: Referee, ledger: Ledger, activity: string): void {
  const fixed = ledger.fixes.reduce((sum, { tests }) => sum + tests.length, 0);
  host.progress({ activity, done: fixed + ledger.parked().length, total: fixed + failuresOf(referee.head.run).length });
}
