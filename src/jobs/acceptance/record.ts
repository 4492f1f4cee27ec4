// What the plans branch records of the acceptance suite, so that a later run can go on from it.
import type { Plan } from '../../plans/layout.ts';
import { type NodeRecord, recordNodes } from '../../plans/nodes.ts';
import { updatePlans } from '../../plans/store.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import type { Results } from '../../suite/reports/results.ts';
import type { Ports } from '../job.ts';
import type { AcceptanceSuite } from './author.ts';

interface Graph {
  plan: Plan;
  nodes: readonly WorkNode[];
}

export const isDisputed = (node: WorkNode): boolean => node.tests_review === 'objections';

/** Names each node's tests, so that `implement` can hold the node to them. Those that it has turned green stay named. */
export function recordTests(ports: Ports, graph: Graph, suite: AcceptanceSuite, run: Results): Promise<void> {
  const green = new Set(run.tests.filter(({ status }) => status === 'passed').map(({ id }) => id));
  return record(ports, graph, `Name the acceptance tests of ${graph.plan.name}`, (node) => {
    const earned = (node.acceptance_tests ?? []).filter((id) => green.has(id));
    const red = suite.rows.filter((row) => row.node === node.id && row.test.status !== 'passed');
    const tests = [...new Set([...earned, ...red.map(({ test }) => test.id)])];
    const why = suite.answer.nodes_without_tests.find((excuse) => excuse.node === node.id)?.why;
    return {
      acceptance_tests: tests,
      ...(why && tests.length === 0 && { no_tests_reason: why }),
      ...reviewOf(node, suite.objections),
    };
  });
}

export function recordReview(ports: Ports, graph: Graph, objections: readonly string[]): Promise<void> {
  const message = `Record the review of the acceptance tests of ${graph.plan.name}`;
  return record(ports, graph, message, (node) => reviewOf(node, objections));
}

function reviewOf(node: WorkNode, objections: readonly string[]): NodeRecord {
  if (objections.length > 0) return { tests_review: 'objections' };
  return isDisputed(node) ? { tests_review: 'approved' } : {};
}

/** Changes the nodes in place, and on the plans branch. */
async function record(
  ports: Ports,
  { plan, nodes }: Graph,
  message: string,
  recordOf: (node: WorkNode) => NodeRecord,
): Promise<void> {
  const records = new Map(nodes.map((node) => [node.id, recordOf(node)]));
  for (const node of nodes) Object.assign(node, records.get(node.id));
  if (records.size > 0) await updatePlans(ports, message, (plans) => recordNodes(plans, plan, records));
}
