import type { Markdown } from '../../markdown/write.ts';
import { upsertRows } from '../../plans/indexes.ts';
import { day } from '../../plans/layout.ts';
import { recordNodes } from '../../plans/nodes.ts';
import { updatePlans } from '../../plans/store.ts';
import type { NodeStatus, WorkNode } from '../../plans/work-graph.ts';
import { type Briefing, openBriefing } from '../../suite/briefing.ts';
import type { Delivery } from '../../suite/delivery.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { someOf } from '../../text/words.ts';
import type { Ports } from '../job.ts';
import { buildNode, builtEarlier, redTests } from './builder.ts';
import type { Order } from './order.ts';
import { undelivered } from './stop.ts';

/** What this run has to say of a node, beside its status. */
export interface NodeAccount {
  detail: string;
  commit?: string;
  awaitsApproval?: boolean;
}

export const isSettled = ({ status }: WorkNode): boolean => status === 'done' || status === 'skipped';

export function namedTests(nodes: readonly WorkNode[]): Set<string> {
  return new Set(nodes.flatMap((node) => node.acceptance_tests ?? []));
}

/** Builds a work graph wave by wave, and saves the statuses before and after each wave. */
export class GraphBuild {
  readonly accounts = new Map<string, NodeAccount>();
  #briefing: Briefing | undefined;

  constructor(
    private readonly ports: Ports,
    private readonly referee: Referee,
    private readonly delivery: Delivery,
    private readonly order: Order,
  ) {}

  /** A branch that was deleted unmerged took every node's work with it, also of those that have no test to show it. */
  async startOverIfLost(): Promise<void> {
    const { nodes, place } = this.order;
    const named = namedTests(nodes);
    if (!place.isNew || named.size === 0 || this.referee.head.run.tests.some(({ id }) => named.has(id))) return;
    await this.#mark(
      nodes.filter(({ status }) => status === 'done'),
      'todo',
    );
  }

  async run(): Promise<void> {
    const { nodes, waves } = this.order;
    // The tests are the truth: a node whose work is not on this branch is not done.
    await this.#mark(
      nodes.filter((node) => node.status === 'done' && redTests(node, this.referee.head.run).length > 0),
      'todo',
    );
    for (const wave of waves) {
      const ready = wave.filter((node) => !isSettled(node) && this.#mayStart(node));
      if (ready.length === 0) continue;
      const briefing = (this.#briefing ??= await openBriefing(this.ports, this.referee.head.commit));
      const activity = `Building ${someOf(ready.map(({ id }) => id))}`;
      this.ports.host.progress({ activity, done: nodes.filter(isSettled).length, total: nodes.length });
      await this.#mark(ready, 'in_progress');
      await this.#endWave(ready, await Promise.allSettled(ready.map((node) => this.#build(node, briefing))));
    }
  }

  learningsNote(): Markdown | undefined {
    return this.#briefing?.learnings.note();
  }

  #mayStart(node: WorkNode): boolean {
    const { nodes, approved } = this.order;
    const awaited = nodes.filter((other) => node.depends_on.includes(other.id) && !isSettled(other));
    if (awaited.length > 0)
      this.accounts.set(node.id, { detail: `It waits for ${someOf(awaited.map(({ id }) => id))}.` });
    else if (node.risk_gate && !approved.has(node.id)) {
      this.accounts.set(node.id, { detail: `It waits for approval: ${node.risk_gate}`, awaitsApproval: true });
    }
    return !this.accounts.has(node.id);
  }

  async #build(node: WorkNode, briefing: Briefing): Promise<NodeStatus> {
    const { ports, referee, order } = this;
    const { status, ...account } =
      (await builtEarlier(ports, referee, node, order.place.base)) ?? (await buildNode(ports, referee, briefing, node));
    this.accounts.set(node.id, account);
    return status;
  }

  /**
   * The branch moves only now that no builder is at work: it may be the one that is checked out, where their commands
   * run. Until then the checkpoint holds each commit. A node is recorded as done only once its commit is on the branch.
   */
  async #endWave(wave: readonly WorkNode[], outcomes: readonly PromiseSettledResult<NodeStatus>[]): Promise<void> {
    const { ok } = await this.delivery.deliver();
    const statuses = outcomes.map((outcome) =>
      outcome.status === 'fulfilled' && (ok || outcome.value === 'blocked') ? outcome.value : 'todo',
    );
    for (const status of new Set(statuses)) {
      const ended = wave.filter((_, i) => statuses[i] === status);
      await this.#mark(ended, status);
    }
    if (!ok) throw undelivered();
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  async #mark(nodes: readonly WorkNode[], status: NodeStatus): Promise<void> {
    if (nodes.length === 0) return;
    const { plan } = this.order;
    for (const node of nodes) node.status = status;
    const ids = nodes.map(({ id }) => id);
    await updatePlans(this.ports, `Mark ${someOf(ids, 3)} of ${plan.name} as ${status}`, async (plans) => {
      await recordNodes(plans, plan, new Map(ids.map((id) => [id, { status }])));
      const initial = { path: plan.path, date: day(this.ports.now()) };
      const kind = plan.kind === 'slice' ? 'slices' : 'sessions';
      await upsertRows(plans, kind, { name: plan.name, status: 'IN_PROGRESS', initial });
    });
  }
}
