// What `implement` was asked to build, checked before anything is run or spent.
import { InputError } from '../../errors.ts';
import { requireSlice } from '../../plans/find.ts';
import type { Plan } from '../../plans/layout.ts';
import { loadNodes } from '../../plans/nodes.ts';
import { recordedIssue } from '../../plans/recorded.ts';
import { checkPlansWritable, openPlans } from '../../plans/store.ts';
import { readText } from '../../plans/text-files.ts';
import { waves } from '../../plans/work-graph-waves.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';
import { SANDBOX_ADVICE } from '../../repo/sandbox/sandbox.ts';
import { nearest } from '../../text/words.ts';
import type { JobRequest, Ports } from '../job.ts';

export interface Order {
  plans: Draft;
  plan: Plan;
  /** The issue that the pull request closes. */
  issue: number | undefined;
  nodes: WorkNode[];
  waves: WorkNode[][];
  approved: ReadonlySet<string>;
  skipHarden: boolean;
}

export async function readOrder({ words, options, subject }: JobRequest, ports: Ports): Promise<Order> {
  const { host, config } = ports;
  const plans = await openPlans(ports);
  const plan = await requireSlice(plans, { name: words.join(' '), subject, branch: host.start.branch });
  if (plan.retired) throw new InputError(`${plan.name} is retired. Plan or describe the new work first.`);
  const isDraft = plan.kind === 'slice' && plan.stage === 'draft';
  const nodes = isDraft ? undefined : await loadNodes(plans, plan);
  if (!nodes) {
    const lack = isDraft ? 'is still a draft' : 'has no work graph';
    throw new InputError(`${plan.name} ${lack}. Release it first, with ${host.command('accept', plan.name)}.`);
  }
  const ordered = waves(nodes);
  const approved = new Set([options.approve ?? []].flat().flatMap((ids) => String(ids).split(',')));
  const ids = nodes.map(({ id }) => id);
  for (const id of approved) {
    const meant = nearest(id, ids);
    if (!ids.includes(id))
      throw new InputError(
        `There is no node ${id} to approve. ${meant ? `Did you mean ${meant}?` : `There are: ${ids.join(', ')}.`}`,
      );
  }
  await checkPlansWritable(ports);

  const { unsandboxed } = await ports.checkout();
  if (unsandboxed && config.sandbox.mode !== 'off' && nodes.some((node) => node.validate_cmds.length > 0)) {
    throw new InputError(
      `The work graph's validate_cmds were written by a model and need the sandbox, but ${unsandboxed}. ${SANDBOX_ADVICE}, or read them and set sandbox.mode to off.`,
    );
  }
  const issue =
    recordedIssue((await readText(plans, plan.path)) ?? '') ?? (subject?.pullRequest ? undefined : subject?.number);
  return { plans, plan, issue, nodes, waves: ordered, approved, skipHarden: options['skip-harden'] === true };
}
