import { blocks } from '../../markdown/write.ts';
import { propose } from '../../plans/workplace.ts';
import { Delivery } from '../../suite/delivery.ts';
import { Referee } from '../../suite/referee/referee.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { ADDS_SUITE, writeSuite } from './author.ts';
import { contractOfPlan } from './contract.ts';
import { criticize } from './critic.ts';
import { readOrder } from './order.ts';
import { isDisputed, recordReview, recordTests } from './record.ts';
import { showObjections, showSuite } from './report.ts';
import { notWritten, written } from './results.ts';

export { contractOfPlan, criticize, isDisputed, recordReview, recordTests, showObjections, showSuite, writeSuite };

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const order = await readOrder(request, ports);
  const { plan, nodes, contract, place } = order;
  const referee = await Referee.open(ports, place.commit, { mayBeEmpty: true });
  const delivery = new Delivery(ports, referee, { job: 'acceptance', ...place });
  await delivery.resume(ADDS_SUITE);

  const authored = await writeSuite(ports, referee, contract, nodes);
  const { ok: delivered } = await delivery.deliver();
  const work = { referee, delivery, delivered };
  const { suite } = authored;
  if (!suite) return notWritten(authored, work);
  if (plan && delivered) await recordTests(ports, { plan, nodes }, suite, referee.head.run);

  const body = showSuite(suite, contract, delivery);
  const title = `Add the acceptance suite for ${contract.name}`;
  const isNewWork = delivered && place.isNew && referee.head.commit !== place.commit;
  const proposal = isNewWork ? await propose(ports, { branch: place.branch!, title, body, draft: true }) : undefined;
  return written(ports, order, suite, blocks(proposal?.where, body), work);
}
