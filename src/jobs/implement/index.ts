import { blocks, code, md } from '../../markdown/write.ts';
import { propose, sliceBranch } from '../../plans/workplace.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import { publishAudit } from '../audit/index.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { Chain } from './chain.ts';
import { readOrder } from './order.ts';
import { shortfallOf, showChain } from './report.ts';
import { resultOf } from './result.ts';

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const order = await readOrder(request, ports);
  const { plan, place, issue } = order;
  const referee = await Referee.open(ports, place.commit, { mayBeEmpty: true });
  const delivery = new Delivery(ports, referee, { job: 'implement', ...place });

  const chain = new Chain(ports, referee, delivery, order);
  await chain.run();
  const isFinished = shortfallOf(chain) === undefined;
  const audit = chain.audit && (await publishAudit(ports, chain.audit, { referee, delivery, isFinished }));

  const account = showChain(chain, audit?.section);
  const branch = sliceBranch(plan.name);
  const body = blocks(md`Slice: ${code(plan.name)}`, issue !== undefined && md`Closes #${issue}`, account);
  const proposal =
    chain.hasWork && chain.delivered && place.branch === branch
      ? await propose(ports, { branch, title: `Implement ${plan.name}`, body, draft: !isFinished })
      : undefined;
  return resultOf(ports, chain, {
    body: blocks(proposal?.where, account),
    auditNotes: audit?.notes ?? [],
    pullRequest: proposal?.number,
  });
}
