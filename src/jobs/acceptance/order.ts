// What `acceptance` was asked to test, and on which branch, checked before anything is run or spent.
import { InputError } from '../../errors.ts';
import { findSlice, requireSlice } from '../../plans/find.ts';
import type { Plan } from '../../plans/layout.ts';
import { loadNodes } from '../../plans/nodes.ts';
import { checkPlansWritable, openPlans } from '../../plans/store.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import { findWorkplace, sliceBranch, type Workplace } from '../../plans/workplace.ts';
import { Draft } from '../../repo/draft.ts';
import type { JobRequest, Ports } from '../job.ts';
import { type Contract, contractOfClient, contractOfPlan } from './contract.ts';

export interface Order {
  /** Absent when the suite is written from the client. */
  plan: Plan | undefined;
  nodes: WorkNode[];
  contract: Contract;
  place: Workplace;
}

export async function readOrder({ words, subject }: JobRequest, ports: Ports): Promise<Order> {
  const plans = await openPlans(ports);
  const clues = { name: words.join(' '), subject, branch: ports.host.start.branch };
  const plan = clues.name ? await requireSlice(plans, clues) : await findSlice(plans, clues);
  if (!plan) {
    const place = await findWorkplace(ports, subject, `slicewright/acceptance-${subject?.number ?? 'suite'}`);
    const contract = await contractOfClient(await Draft.open(ports.repo, place.commit), ports.scope);
    return { plan, nodes: [], contract, place };
  }
  if (plan.retired) throw new InputError(`${plan.name} is retired. Plan or describe the new work first.`);
  const nodes = (await loadNodes(plans, plan)) ?? [];
  if (nodes.length > 0) await checkPlansWritable(ports);
  const place = await findWorkplace(ports, subject, sliceBranch(plan.name));
  return { plan, nodes, contract: await contractOfPlan(plans, plan), place };
}
