// The steps of `implement`, in order. Each fills in its part of the account, so that a stop loses none of it.
import { InputError } from '../../errors.ts';
import type { Delivery } from '../../suite/delivery.ts';
import { type Policy, turnedGreen } from '../../suite/referee/policy.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { failuresOf } from '../../suite/run.ts';
import { asDelivered, type Audit, auditPlan } from '../audit/index.ts';
import { fixLoop, Ledger } from '../fix-integration/index.ts';
import { hardenGate } from '../harden/index.ts';
import type { Ports } from '../job.ts';
import { GraphBuild, isSettled, namedTests } from './graph.ts';
import type { Order } from './order.ts';
import { Halt, haltIfStopped, type Stop, stopOf } from './stop.ts';
import { type Acceptance, ensureSuite } from './tests-first.ts';

/** What any step may have left in a checkpoint. */
const ANY_STEP: Policy = { tests: 'add', newFailures: true, progress: () => undefined, review: turnedGreen };

export class Chain {
  acceptance: Acceptance | undefined;
  readonly graph: GraphBuild;
  readonly fixes: Ledger;
  audit: Audit | undefined;
  hardening: Awaited<ReturnType<typeof hardenGate>> | undefined;
  /** Why it ended early, if it did. */
  stop: Stop | undefined;
  /** Whether the branch holds the referee's head. */
  delivered = false;

  constructor(
    private readonly ports: Ports,
    readonly referee: Referee,
    readonly delivery: Delivery,
    readonly order: Order,
  ) {
    this.graph = new GraphBuild(ports, referee, delivery, order);
    this.fixes = new Ledger(referee);
  }

  /** Whether the branch has anything to show, from this run or an earlier one. */
  get hasWork(): boolean {
    const { isNew, commit } = this.order.place;
    return !isNew || this.referee.head.commit !== commit;
  }

  /** Goes as far as it can, and delivers what was accepted however it ends. */
  async run(): Promise<void> {
    await this.#steps().catch((error: unknown) => {
      // With no work to save, bad input such as a missing key is a plain refusal.
      if (error instanceof InputError && this.referee.head.commit === this.order.place.commit) throw error;
      this.stop = stopOf(error);
    });
    this.delivered = this.stop?.stopReason !== 'not-delivered' && (await this.delivery.deliver()).ok;
    this.audit &&= asDelivered(this.audit, this.ports, this.referee);
  }

  async #steps(): Promise<void> {
    const { ports, referee, delivery, order } = this;
    const { base } = order.place;
    await delivery.resume(ANY_STEP);
    await this.graph.startOverIfLost();
    this.acceptance = await ensureSuite(ports, referee, delivery, order);
    await this.graph.run();

    // Neither a fixer nor the audit may build what is blocked, skipped or waits for approval.
    const unbuilt = order.nodes.filter((node) => node.status !== 'done');
    const withheld = namedTests(unbuilt);
    this.fixes.park(
      failuresOf(referee.head.run).filter(({ id }) => withheld.has(id)),
      'Its node is not built.',
    );
    haltIfStopped(await fixLoop(ports, referee, this.fixes));
    if (!order.nodes.every(isSettled)) return;

    this.audit = await auditPlan(ports, referee, order.plan, { base, reportOnly: unbuilt.length > 0 });
    haltIfStopped(this.audit);
    if (order.skipHarden) return;

    if (base === undefined) {
      const advice = `Measure it with ${ports.host.command('harden', '--base', 'REF')}, then add --skip-harden.`;
      throw new Halt('hardening', `The gate cannot tell where this branch began. ${advice}`);
    }
    this.hardening = await hardenGate(ports, referee, { base });
    haltIfStopped({ stopReason: this.hardening.stopReason, error: this.hardening.fault?.reason });
  }
}
