// The steps of `implement`, in order. Each fills in its part of the account, so that a stop loses none of it.
import type { Markdown } from '../../markdown/write.ts';
import type { Workplace } from '../../plans/workplace.ts';
import type { Delivery } from '../../suite/delivery.ts';
import { type Policy, turnedGreen } from '../../suite/referee/policy.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { failuresOf } from '../../suite/run.ts';
import { contractOfPlan, recordTests, showSuite, writeSuite } from '../acceptance/index.ts';
import { type Audit, auditPlan } from '../audit/index.ts';
import { type Ending, fixLoop, Ledger } from '../fix-integration/index.ts';
import { hardenGate } from '../harden/index.ts';
import type { Ports } from '../job.ts';
import { GraphBuild, isSettled, Undelivered } from './graph.ts';
import type { Order } from './order.ts';

/** What the fix loop, the audit and the hardening gate may have left in a checkpoint. */
const AFTER_NODES: Policy = { tests: 'add', newFailures: true, progress: () => undefined, review: turnedGreen };

const STOPS = new Set(['budget', 'time', 'cancelled', 'infra']);

export class Chain {
  acceptance: { section: Markdown; objections: number } | undefined;
  readonly graph: GraphBuild;
  readonly fixes: Ledger;
  audit: Audit | undefined;
  hardening: Awaited<ReturnType<typeof hardenGate>> | undefined;

  constructor(
    private readonly ports: Ports,
    readonly referee: Referee,
    readonly delivery: Delivery,
    readonly order: Order,
  ) {
    this.graph = new GraphBuild(ports, referee, delivery, order);
    this.fixes = new Ledger(referee);
  }

  /** Gives why it ended early, if it did. Throws `Stopped` and `Undelivered`. */
  async run({ base, commit }: Workplace): Promise<{ stopReason: string; error?: string } | undefined> {
    const { ports, referee, order } = this;
    await this.delivery.resume(AFTER_NODES);
    const noSuite = await this.#ensureAcceptanceSuite();
    if (noSuite) return noSuite;
    await this.graph.run();

    // Neither a fixer nor the audit may build what is blocked or waits for approval.
    const unbuilt = order.nodes.filter((node) => node.status !== 'done');
    const withheld = new Set(unbuilt.flatMap((node) => node.acceptance_tests ?? []));
    this.fixes.park(
      failuresOf(referee.head.run).filter(({ id }) => withheld.has(id)),
      'Its node is not built.',
    );
    const fixing: Ending = await fixLoop(ports, referee, this.fixes);
    if (STOPS.has(fixing.stopReason)) return fixing;
    if (!order.nodes.every(isSettled)) return undefined;

    this.audit = await auditPlan(ports, referee, order.plan, { base, reportOnly: unbuilt.length > 0 });
    if (STOPS.has(this.audit.stopReason)) return this.audit;
    if (order.skipHarden) return undefined;
    this.hardening = await hardenGate(ports, referee, { base: base ?? commit });
    return STOPS.has(this.hardening.stopReason) ? this.hardening : undefined;
  }

  /** Writes the suite unless each node's tests are known and in the report, and protects it. */
  async #ensureAcceptanceSuite(): Promise<{ stopReason: string; error: string } | undefined> {
    const { ports, referee, delivery } = this;
    const { plans, plan, nodes } = this.order;
    const present = new Set(referee.head.run.tests.map(({ id }) => id));
    const named = new Set(nodes.flatMap((node) => node.acceptance_tests ?? []));
    const isGated = nodes.every((node) => isSettled(node) || node.acceptance_tests?.length || node.no_tests_reason);
    const wasWritten =
      nodes.some((node) => node.acceptance_tests) && isGated && [...named].every((id) => present.has(id));
    if (wasWritten) {
      referee.freeze(referee.head.run.tests.flatMap(({ id, file }) => (named.has(id) && file ? file : [])));
      return undefined;
    }

    const contract = await contractOfPlan(plans, plan);
    const authored = await writeSuite(ports, referee, contract, nodes);
    const { suite } = authored;
    if (!suite) return { stopReason: authored.stopReason, error: `There is no acceptance suite. ${authored.reason}` };
    const { ok } = await delivery.deliver();
    const commit = suite.commit === undefined ? undefined : delivery.show(suite.commit);
    this.acceptance = { section: showSuite(suite, contract, commit), objections: suite.objections.length };
    if (!ok) throw new Undelivered();
    await recordTests(ports, plan, nodes, suite);
    referee.freeze(suite.files);
    return undefined;
  }
}
