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
import { buildNode, redTests } from './builder.ts';
import type { Order } from './order.ts';

/** What this run has to say of a node, beside its status. */
export interface NodeAccount {
  detail: string;
  commit?: string;
  awaitsApproval?: boolean;
}

/** The branch could not be moved, so building more would only add to a side branch. */
export class Undelivered extends Error {}

export const isSettled = ({ status }: WorkNode): boolean => status === 'done' || status === 'skipped';

/** Builds a work graph wave by wave, and saves each node's status as it changes. */
export class GraphBuild {
  readonly accounts = new Map<string, NodeAccount>();
  #briefing: Briefing | undefined;

  constructor(
    private readonly ports: Ports,
    private readonly referee: Referee,
    private readonly delivery: Delivery,
    private readonly order: Order,
  ) {}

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
      const outcomes = await Promise.allSettled(ready.map((node) => this.#build(node, briefing)));
      await this.#mark(
        ready.filter(({ status }) => status === 'in_progress'),
        'todo',
      );
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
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

  async #build(node: WorkNode, briefing: Briefing): Promise<void> {
    const { status, ...account } = await buildNode(this.ports, this.referee, briefing, node);
    this.accounts.set(node.id, account);
    // A node is recorded as done only once its commit is on the branch.
    if (account.commit && !(await this.delivery.deliver()).ok) throw new Undelivered();
    await this.#mark([node], status);
  }

  async #mark(nodes: readonly WorkNode[], status: NodeStatus): Promise<void> {
    if (nodes.length === 0) return;
    const { plan } = this.order;
    for (const node of nodes) node.status = status;
    await updatePlans(
      this.ports,
      `Mark ${someOf(
        nodes.map(({ id }) => id),
        3,
      )} of ${plan.name} as ${status}`,
      async (plans) => {
        await recordNodes(plans, plan, new Map(nodes.map(({ id }) => [id, { status }])));
        const initial = { path: plan.path, date: day(this.ports.now()) };
        await upsertRows(plans, plan.kind === 'slice' ? 'slices' : 'sessions', {
          name: plan.name,
          status: 'IN_PROGRESS',
          initial,
        });
      },
    );
  }
}
