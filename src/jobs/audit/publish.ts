// Where an audit is recorded: AUDIT_REPORT.md, the index and a check run.
import { InputError, messageOf, OutsideError } from '../../errors.ts';
import type { CheckRun } from '../../hosts/host.ts';
import { blocks, code, type Markdown, md } from '../../markdown/write.ts';
import { findSlice } from '../../plans/find.ts';
import { type PlanStatus, upsertRows } from '../../plans/indexes.ts';
import { AUDIT_REPORT, day, spelt } from '../../plans/layout.ts';
import { recordedIssue } from '../../plans/recorded.ts';
import { planLink, updatePlans } from '../../plans/store.ts';
import { readText } from '../../plans/text-files.ts';
import type { Delivery } from '../../suite/delivery.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import type { Ports } from '../job.ts';
import type { Finding } from './findings.ts';
import type { Audit } from './loop.ts';
import { accountOf, headlineOf } from './report.ts';

export interface Published {
  /** The account for a report. */
  section: Markdown;
  notes: Markdown[];
  /** The report's path on the plans branch. Absent when there was nothing to save, or saving failed. */
  path: string | undefined;
}

interface Work {
  referee: Referee;
  delivery: Delivery;
  /** The branch holds the referee's head, and no other step of the job fell short. */
  isFinished: boolean;
}

const LEVELS = { critical: 'failure', high: 'failure', medium: 'warning', low: 'notice' } as const;

/** Call it after delivery, since a check run needs its commit on the host. It works after a stop too. */
export async function publishAudit(
  ports: Ports,
  audit: Audit,
  { referee, delivery, isFinished }: Work,
): Promise<Published> {
  const { host } = ports;
  const commit = delivery.idOf(referee.head.commit);
  const section = accountOf(audit, { ports, delivery, commit });
  const notes = [
    audit.learningsNote,
    tookWork(audit) && md`These fixes took some work. ${code(host.command('learn'))} writes down what was learned.`,
  ];

  let path: string | undefined;
  try {
    path = audit.verdict && (await save(ports, audit, section, commit, statusOf(audit, isFinished)));
    if (path) notes.unshift(md`The audit is saved as ${planLink(ports, path, code(path))} on the plans branch.`);
  } catch (error) {
    if (!(error instanceof OutsideError || error instanceof InputError)) throw error;
    notes.unshift(md`${AUDIT_REPORT} was not saved. ${messageOf(error)}`);
  }

  await host.setCheckRun({
    name: 'Slicewright audit',
    commit,
    conclusion: conclusionOf(audit),
    title: headlineOf(audit),
    summary: section,
    annotations: audit.open.filter(({ source }) => source === 'code').map(annotationOf),
  });
  return { section, notes: notes.filter((note) => typeof note === 'object'), path };
}

async function save(
  ports: Ports,
  audit: Audit,
  account: Markdown,
  commit: string,
  status: PlanStatus,
): Promise<string> {
  const today = day(ports.now());
  const text = blocks(md`# Audit: ${headlineOf(audit)}`, md`${today}, at the commit ${code(commit)}.`, account);
  const { value } = await updatePlans(ports, `Record the audit of ${audit.plan.name}`, async (plans) => {
    // It may have been released or retired while the audit ran.
    const plan = await findSlice(plans, { name: audit.plan.name, kind: audit.plan.kind });
    if (!plan || plan.retired) throw new InputError('The plan was removed or retired meanwhile.');
    const folder = plan.kind === 'slice' ? plan.folder : plan.path.replace(/\.md$/i, '');
    const path = spelt(plans, `${folder}/${AUDIT_REPORT}`);
    plans.write(path, ports.secrets.redact(`${text.source}\n`));
    if (plan.kind === 'slice' && plan.stage === 'draft') return path;
    // A session plan that is DONE gets archived, so one with an issue waits until that is closed.
    const awaitsIssue =
      plan.kind === 'session' && recordedIssue((await readText(plans, plan.path)) ?? '') !== undefined;
    const shown = status === 'DONE' && awaitsIssue ? 'IN_PROGRESS' : status;
    const row = { name: plan.name, status: shown, initial: { path: plan.path, date: today } };
    await upsertRows(plans, plan.kind === 'slice' ? 'slices' : 'sessions', row);
    return path;
  });
  return value;
}

function statusOf({ verdict, ledger }: Audit, isFinished: boolean): PlanStatus {
  if (verdict === 'COMPLIANT') return isFinished ? 'DONE' : 'IN_PROGRESS';
  return [...ledger.items.values()].some(({ status }) => status === 'deviating') ? 'DEVIATED' : 'IN_PROGRESS';
}

/** A neutral check does not block a merge, so it is never given over a suite that fails. */
function conclusionOf({ verdict, isSuiteGreen }: Audit): CheckRun['conclusion'] {
  if (verdict === 'COMPLIANT') return 'success';
  return verdict === 'MOSTLY COMPLIANT' && isSuiteGreen ? 'neutral' : 'failure';
}

function annotationOf({ id, file, line, severity, title, detail }: Finding): CheckRun['annotations'][number] {
  return { path: file, line, level: LEVELS[severity], message: `${id} (${severity}): ${title}\n${detail}`.trim() };
}

/** A fix that was serious, reached across files, or needed more than one try. */
function tookWork({ ledger }: Audit): boolean {
  const fixed = ledger.all().filter(({ state }) => state === 'fixed');
  const wasHard = ({ severity, history }: Finding): boolean => severity === 'critical' || history.length > 1;
  return fixed.some(wasHard) || (fixed.length > 0 && ledger.fixes.some(({ files }) => files.length > 1));
}
