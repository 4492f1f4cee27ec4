import { messageOf, Stopped } from '../../errors.ts';
import { blocks, code, md } from '../../markdown/write.ts';
import { findWorkplace, propose, sliceBranch } from '../../plans/workplace.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import { countTests } from '../../suite/reports/results.ts';
import { publishAudit } from '../audit/index.ts';
import { endedBy } from '../fix-integration/index.ts';
import type { Job, JobRequest, JobResult, Ports } from '../job.ts';
import { Chain } from './chain.ts';
import { Undelivered } from './graph.ts';
import { readOrder } from './order.ts';
import { nextStep, showChain, stepsOf } from './report.ts';

export const implement: Job = {
  name: 'implement',
  summary: 'Build a released plan',
  places: ['issue', 'open-pull-request'],
  argument: '[NAME]',
  options: {
    approve: { help: 'Let a node with a risk gate be built', value: 'NODE', repeats: true },
    'skip-harden': { help: 'Leave out the hardening gate' },
  },
  runsCode: true,
  run,
};

async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const order = await readOrder(request, ports);
  const { plan, issue, nodes } = order;
  const place = await findWorkplace(ports, request.subject, sliceBranch(plan.name), { branchOff: true });
  const referee = await Referee.open(ports, place.commit, { mayBeEmpty: true });
  const delivery = new Delivery(ports, referee, { job: implement.name, ...place });

  const chain = new Chain(ports, referee, delivery, order);
  const stop = await chain.run(place).catch(stopOf);
  const delivered = stop?.stopReason !== 'not-delivered' && (await delivery.deliver()).ok;
  const published = chain.audit && (await publishAudit(ports, chain.audit, { referee, delivery, delivered }));

  const steps = stepsOf(chain);
  const shortfall = stop?.stopReason ?? (delivered ? steps.find((step) => step.shortfall)?.shortfall : 'not-delivered');
  const account = showChain(chain, steps, published?.section, stop?.error);
  const hasWork = !place.isNew || referee.head.commit !== place.commit;
  const body = blocks(md`Slice: ${code(plan.name)}`, issue !== undefined && md`Closes #${issue}`, account);
  const content = {
    branch: sliceBranch(plan.name),
    title: `Implement ${plan.name}`,
    body,
    draft: shortfall !== undefined,
  };
  const proposal = hasWork && delivered && place.branch === content.branch ? await propose(ports, content) : undefined;

  const done = nodes.filter(({ status }) => status === 'done').length;
  const notes = [...delivery.notes(), ...(published?.notes ?? []), ...referee.notes(), chain.graph.learningsNote()];
  const short = hasWork ? 'partial' : 'failed';
  return {
    status: shortfall ? short : 'success',
    stopReason: shortfall ?? 'done',
    report: {
      headline: shortfall
        ? `${plan.name} fell short (${shortfall}), with ${done} of ${nodes.length} nodes done`
        : `${plan.name} is built and audited`,
      body: blocks(proposal?.where, account),
      notes: notes.filter((note) => note !== undefined),
      next: nextStep(ports, chain, !shortfall),
    },
    fields: {
      slice: plan.name,
      branch: place.branch,
      pullRequest: proposal?.number ?? place.pullRequest,
      draft: content.draft,
      nodes: nodes.map(({ id, status }) => {
        const { commit, detail } = chain.graph.accounts.get(id) ?? {};
        return { id, status, commit: commit && delivery.idOf(commit), detail };
      }),
      final: countTests(referee.head.run.tests),
      audit: chain.audit && { verdict: chain.audit.verdict, score: chain.audit.score },
      hardening: chain.hardening && { verdict: chain.hardening.verdict, score: chain.hardening.score },
      error: shortfall === 'infra' ? stop?.error : undefined,
    },
  };
}

function stopOf(error: unknown): { stopReason: string; error?: string } {
  if (error instanceof Undelivered) return { stopReason: 'not-delivered' };
  return error instanceof Stopped ? { stopReason: error.reason, error: messageOf(error) } : endedBy(error);
}
