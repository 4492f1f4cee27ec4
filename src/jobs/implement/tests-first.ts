// The chain's first step: an acceptance suite that is on the branch, named in the work graph and protected.
import type { Markdown } from '../../markdown/write.ts';
import { Draft } from '../../repo/draft.ts';
import type { Delivery } from '../../suite/delivery.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import {
  contractOfPlan,
  criticize,
  isDisputed,
  recordReview,
  recordTests,
  showObjections,
  showSuite,
  writeSuite,
} from '../acceptance/index.ts';
import type { Ports } from '../job.ts';
import { isSettled, namedTests } from './graph.ts';
import type { Order } from './order.ts';
import { Halt, undelivered } from './stop.ts';

export interface Acceptance {
  /** Absent when this run has nothing to say of the suite. */
  section?: Markdown;
  objections: number;
}

/** Writes the suite unless an earlier run has. Throws `Halt` when there is none on the branch. */
export async function ensureSuite(
  ports: Ports,
  referee: Referee,
  delivery: Delivery,
  order: Order,
): Promise<Acceptance> {
  const acceptance = isWritten(referee, order)
    ? await reviewIfDisputed(ports, referee, order)
    : await write(ports, referee, delivery, order);
  referee.freeze(await suiteFiles(ports, referee, order));
  return acceptance;
}

/** Each node's tests are known, and in the report. */
function isWritten({ head }: Referee, { nodes }: Order): boolean {
  const present = new Set(head.run.tests.map(({ id }) => id));
  return (
    nodes.some((node) => node.acceptance_tests) &&
    nodes.every((node) => isSettled(node) || node.acceptance_tests?.length || node.no_tests_reason) &&
    [...namedTests(nodes)].every((id) => present.has(id))
  );
}

async function write(ports: Ports, referee: Referee, delivery: Delivery, order: Order): Promise<Acceptance> {
  const contract = await contractOfPlan(order.plans, order.plan);
  const authored = await writeSuite(ports, referee, contract, order.nodes);
  const { suite } = authored;
  if (!suite) throw new Halt(authored.stopReason, `There is no acceptance suite. ${authored.reason}`);
  if (!(await delivery.deliver()).ok) throw undelivered();
  await recordTests(ports, order, suite, referee.head.run);
  referee.freeze(suite.files);
  return { section: showSuite(suite, contract, delivery), objections: suite.objections.length };
}

/** Asking again does not answer an objection. A person may have mended the tests, so a fresh reviewer reads them. */
async function reviewIfDisputed(ports: Ports, referee: Referee, order: Order): Promise<Acceptance> {
  if (!order.nodes.some(isDisputed)) return { objections: 0 };
  ports.host.progress({ activity: 'Reviewing the acceptance suite again' });
  const contract = await contractOfPlan(order.plans, order.plan);
  const head = await Draft.open(ports.repo, referee.head.commit);
  const files = (await suiteFiles(ports, referee, order)).filter((path) => head.has(path) && !ports.scope.hidden(path));
  const { findings } = await criticize(ports, contract, head, files);
  await recordReview(ports, order, findings);
  return { section: findings.length > 0 ? showObjections(findings) : undefined, objections: findings.length };
}

/** A report need not name a test's file, and names no set-up file, so the branch's own test files count too. */
async function suiteFiles({ repo, scope }: Ports, { head }: Referee, { nodes, place }: Order): Promise<string[]> {
  const named = namedTests(nodes);
  const reported = head.run.tests.flatMap(({ id, file }) => (named.has(id) && file ? file : []));
  const changed = (await repo.changes(place.base ?? place.commit, head.commit)).map(({ path }) => path);
  return [...new Set([...reported, ...changed.filter((path) => scope.isTest(path))])];
}
