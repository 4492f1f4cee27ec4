import { code, md } from '../../markdown/write.ts';
import { requireSlice } from '../../plans/find.ts';
import { checkPlansWritable, openPlans } from '../../plans/store.ts';
import { findWorkplace, propose, sliceBranch } from '../../plans/workplace.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { FIX_POLICY } from './fixers.ts';
import { asDelivered, type Audit, auditPlan } from './loop.ts';
import { publishAudit } from './publish.ts';
import { headlineOf, nextStep } from './report.ts';
import { readSpec } from './spec.ts';

export { asDelivered, type Audit, auditPlan, publishAudit };

export async function run({ words, options, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const { host } = ports;
  const reportOnly = options['report-only'] === true;
  const plans = await openPlans(ports);
  const plan = await requireSlice(plans, { name: words.join(' '), subject, branch: host.start.branch });
  // Bad input is refused before the suite runs.
  await readSpec(plans, plan);
  await checkPlansWritable(ports);

  const { commit, base, ...branch } = await findWorkplace(ports, subject, sliceBranch(plan.name));
  const referee = await Referee.open(ports, commit, { mayBeEmpty: true });
  const delivery = new Delivery(ports, referee, { job: 'audit', ...branch });
  if (!reportOnly) await delivery.resume(FIX_POLICY);
  const audited = await auditPlan(ports, referee, plan, { reportOnly, base });
  const { ok: delivered } = await delivery.deliver();
  const result = asDelivered(audited, ports, referee);
  const { section, notes, path } = await publishAudit(ports, result, { referee, delivery, isFinished: delivered });
  if (branch.isNew && delivered && referee.head.commit !== commit) {
    const content = { branch: sliceBranch(plan.name), title: `Address the audit of ${plan.name}`, body: section };
    notes.unshift((await propose(ports, { ...content, draft: false })).where);
  } else if (!branch.isNew && branch.branch !== host.start.branch) {
    notes.unshift(md`The branch ${code(sliceBranch(plan.name))} was audited, since it holds this plan's work.`);
  }

  const { verdict, stopReason } = result;
  const short = verdict ? 'partial' : 'failed';
  return {
    status: verdict === 'COMPLIANT' && delivered && path ? 'success' : short,
    stopReason,
    report: {
      headline: headlineOf(result) + (delivered ? '' : ', but the branch was not moved'),
      body: section,
      notes: [...delivery.notes(), ...notes, ...referee.notes()],
      next: nextStep(result, ports),
    },
    fields: { ...fieldsOf(result, delivery), suiteRuns: referee.suite.runs, delivered, path },
  };
}

function fieldsOf({ plan, verdict, score, ledger, spec, isSuiteGreen, error }: Audit, delivery: Delivery): object {
  return {
    slice: plan.name,
    verdict: verdict ?? null,
    score: score ?? null,
    scores: ledger.scores(),
    rounds: ledger.scores().length,
    suiteGreen: isSuiteGreen,
    items: spec.items.map(({ id, kind }) => ({ id, kind, status: 'unanswered', ...ledger.items.get(id) })),
    findings: ledger.all().map((one) => ({ ...one, commits: one.commits.map((commit) => delivery.idOf(commit)) })),
    notes: ledger.notes,
    error,
  };
}
