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
import { findWorkplace, sliceBranch, type Workplace } from '../../plans/workplace.ts';
import type { Draft } from '../../repo/draft.ts';
import { SANDBOX_ADVICE } from '../../repo/sandbox/sandbox.ts';
import { nearest } from '../../text/words.ts';
import type { JobRequest, Ports } from '../job.ts';

export interface Order {
  plans: Draft;
  plan: Plan;
  place: Workplace;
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
  const approved = approvalsIn(options, nodes);
  await checkPlansWritable(ports);

  const { unsandboxed } = await ports.checkout();
  if (unsandboxed && config.sandbox.mode !== 'off' && nodes.some((node) => node.validate_cmds.length > 0)) {
    throw new InputError(
      `The work graph's validate_cmds were written by a model and need the sandbox, but ${unsandboxed}. ${SANDBOX_ADVICE}, or read them and set sandbox.mode to off.`,
    );
  }
  const issue =
    recordedIssue((await readText(plans, plan.path)) ?? '') ?? (subject?.pullRequest ? undefined : subject?.number);
  const place = await findWorkplace(ports, subject, sliceBranch(plan.name), { branchOff: true });
  return { plans, plan, place, issue, nodes, waves: ordered, approved, skipHarden: options['skip-harden'] === true };
}

function approvalsIn(options: JobRequest['options'], nodes: readonly WorkNode[]): Set<string> {
  const approved = [options.approve ?? []].flat().flatMap((ids) => String(ids).split(','));
  const ids = nodes.map(({ id }) => id);
  const unknown = approved.find((id) => !ids.includes(id));
  if (unknown === undefined) return new Set(approved);
  const meant = nearest(unknown, ids);
  const advice = meant ? `Did you mean ${meant}?` : `There are: ${ids.join(', ')}.`;
  throw new InputError(`There is no node ${unknown} to approve. ${advice}`);
}
