// Audit, fix and re-audit, until the code meets the pass mark or it is clear why it will not.
import { endedBy, InputError, type LimitReason } from '../../errors.ts';
import type { Markdown } from '../../markdown/write.ts';
import type { Plan } from '../../plans/layout.ts';
import { openPlans } from '../../plans/store.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { isGreen } from '../../suite/run.ts';
import { count } from '../../text/words.ts';
import type { Ports } from '../job.ts';
import { firstAudit } from './auditor.ts';
import { type Context, openContext } from './context.ts';
import { type Finding, scoreOf, type Verdict, verdictOf } from './findings.ts';
import { fixFindings } from './fixers.ts';
import type { Ledger } from './ledger.ts';
import { reAudit } from './re-auditor.ts';
import { readSpec, type Spec } from './spec.ts';
import { triage } from './triage.ts';

export interface AuditOptions {
  reportOnly?: boolean;
  /** The commit where the work began. The auditor is shown what has changed since. */
  base?: string;
}

interface Ending {
  stopReason: 'compliant' | 'suite-red' | 'report-only' | 'stalled' | 'cap' | 'auditor-failed' | 'infra' | LimitReason;
  error?: string;
}

export interface Audit extends Ending {
  plan: Plan;
  /** Both are absent when no audit was finished, which never means that nothing was found. */
  verdict: Verdict | undefined;
  score: number | undefined;
  open: Finding[];
  isSuiteGreen: boolean;
  spec: Spec;
  ledger: Ledger;
  learningsNote: Markdown | undefined;
}

/** Audits the referee's head, and moves it by each accepted fix. Only bad input before any fix is thrown. */
export async function auditPlan(
  ports: Ports,
  referee: Referee,
  plan: Plan,
  options: AuditOptions = {},
): Promise<Audit> {
  const context = await openContext(ports, referee, await readSpec(await openPlans(ports), plan));
  const ending = await converge(context, options).catch((error: unknown) => {
    if (error instanceof InputError && context.ledger.fixes.length === 0) throw error;
    return endedBy(error);
  });
  const { spec, ledger, learnings } = context;
  const [open, isAudited, isSuiteGreen] = [ledger.open(), ledger.scores().length > 0, isGreen(referee.head.run)];
  const verdict = isAudited ? verdictOf(open, ports.config.audit['pass-mark'], isSuiteGreen) : undefined;
  const score = isAudited ? scoreOf(open) : undefined;
  return { ...ending, plan, verdict, score, open, isSuiteGreen, spec, ledger, learningsNote: learnings.note() };
}

/** Delivery merges what others pushed meanwhile, and the suite may not be green on that merge. */
export function asDelivered(audit: Audit, { config }: Ports, { head }: Referee): Audit {
  if (isGreen(head.run)) return audit;
  return {
    ...audit,
    isSuiteGreen: false,
    verdict: audit.verdict && verdictOf(audit.open, config.audit['pass-mark'], false),
    stopReason: audit.stopReason === 'compliant' ? 'suite-red' : audit.stopReason,
  };
}

async function converge(context: Context, { reportOnly, base }: AuditOptions): Promise<Ending> {
  const { ports, referee, ledger } = context;
  const { rounds, 'pass-mark': passMark } = ports.config.audit;
  const show = (activity: string): void =>
    ports.host.progress({ activity, done: ledger.scores().length, total: rounds });

  show(`Auditing ${count(context.spec.items.length, 'plan item')}`);
  let failure = await firstAudit(context, base);
  let stalls = 0;
  for (let round = 1; failure === undefined; round += 1) {
    ledger.endRound();
    if (verdictOf(ledger.open(), passMark, true) === 'COMPLIANT') {
      return { stopReason: isGreen(referee.head.run) ? 'compliant' : 'suite-red' };
    }
    if (reportOnly) return { stopReason: 'report-only' };

    stalls = ledger.isStalled() ? stalls + 1 : 0;
    if (stalls > 0) await triage(context);
    const next = ledger.open().filter(({ blocker }) => (blocker ? blocker.kind === 'actionable' : stalls === 0));
    if (stalls > 1 || next.length === 0) return { stopReason: 'stalled' };
    if (round === rounds) return { stopReason: 'cap' };

    const audited = referee.head.commit;
    show(`Score ${scoreOf(ledger.open())}: fixing ${count(next.length, 'finding')}`);
    await fixFindings(context, next);
    show('Auditing the fixes');
    // With no accepted commit, nothing can have been fixed.
    if (referee.head.commit !== audited) failure = await reAudit(context, audited);
    else for (const finding of next) if (finding.state === 'open') finding.state = 'not-addressed';
  }
  return { stopReason: 'auditor-failed', error: failure };
}
