import { endedBy, type Interruption, type LimitReason, Stopped } from '../../errors.ts';
import type { Markdown } from '../../markdown/write.ts';
import { openBriefing } from '../../suite/briefing.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { failuresOf, isGreen } from '../../suite/run.ts';
import type { Ports } from '../job.ts';
import { runFixer } from './fixer.ts';
import type { Ledger } from './ledger.ts';
import { rankTargets, type Target } from './targets.ts';

export type StopReason = 'green' | 'all-parked' | 'stalled' | 'infra' | 'cap' | LimitReason;

export interface Ending extends Omit<Interruption, 'stopReason'> {
  stopReason: StopReason;
  learningsNote?: Markdown;
}

interface Running {
  target: Target;
  dismiss: AbortController;
  /** Its draft is with the referee. */
  hasOffered: boolean;
}

/** Keeps up to `limits.workers` fixers on different groups of failures, until there is nothing left to try. */
export async function fixLoop(ports: Ports, referee: Referee, ledger: Ledger): Promise<Ending> {
  if (isGreen(referee.head.run)) return { stopReason: 'green' };
  const { iterations, workers } = ports.config.limits;
  const briefing = await openBriefing(ports, referee.head.commit);
  const running = new Set<Running>();
  const errors: unknown[] = [];
  let wake = (): void => undefined;

  // A fixer gives up its seat when it has answered. A lone one does not, so that its last run stays the verdict.
  const seated = (): number => [...running].filter(({ hasOffered }) => !hasOffered || workers === 1).length;
  const mayStart = ({ group, failure }: Target): boolean =>
    errors.length === 0 &&
    !ledger.stalled &&
    ledger.iterations < iterations &&
    seated() < workers &&
    running.size < 2 * workers &&
    ![...running].some(({ target }) => target.group === group || target.failure.id === failure.id);

  const start = (target: Target): void => {
    const fixer: Running = { target, dismiss: new AbortController(), hasOffered: false };
    const onOffer = (): void => {
      fixer.hasOffered = true;
      wake();
    };
    running.add(fixer);
    ledger.iterations += 1;
    runFixer(ports, referee, {
      target,
      briefing,
      earlier: ledger.saidOf(target),
      signal: fixer.dismiss.signal,
      onOffer,
    })
      .then((result) => ledger.record(target, result))
      .catch((error: unknown) => void errors.push(error))
      .finally(() => {
        running.delete(fixer);
        wake();
      });
    showProgress(ports, referee, ledger, `Fixing ${target.failure.id}`);
  };

  for (;;) {
    for (const target of rankTargets(ledger.open(), ledger.mixed)) if (mayStart(target)) start(target);
    if (running.size === 0) break;
    await new Promise<void>((resolve) => (wake = resolve));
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

function showProgress({ host }: Ports, referee: Referee, ledger: Ledger, activity: string): void {
  const fixed = ledger.fixes.reduce((sum, { tests }) => sum + tests.length, 0);
  host.progress({ activity, done: fixed + ledger.parked().length, total: fixed + failuresOf(referee.head.run).length });
}
