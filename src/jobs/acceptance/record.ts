import type { Plan } from '../../plans/layout.ts';
import { type NodeRecord, recordNodes } from '../../plans/nodes.ts';
import { updatePlans } from '../../plans/store.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import type { Ports } from '../job.ts';
import type { AcceptanceSuite } from './author.ts';

/** Names each node's tests, in `nodes` and on the plans branch, so that `implement` can hold the node to them. */
export async function recordTests(
  ports: Ports,
  plan: Plan,
  nodes: readonly WorkNode[],
  { rows, answer }: AcceptanceSuite,
): Promise<void> {
  const records = new Map<string, NodeRecord>();
  for (const node of nodes) {
    const tests = rows.filter((row) => row.node === node.id && row.test.status !== 'passed').map(({ test }) => test.id);
    const why = answer.nodes_without_tests.find((excuse) => excuse.node === node.id)?.why;
    const record = {
      acceptance_tests: [...new Set(tests)],
      ...(why && tests.length === 0 && { no_tests_reason: why }),
    };
    records.set(node.id, record);
    Object.assign(node, record);
  }
  if (records.size > 0)
    await updatePlans(ports, `Name the acceptance tests of ${plan.name}`, (plans) => recordNodes(plans, plan, records));
}
