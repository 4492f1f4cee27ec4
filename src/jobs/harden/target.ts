import { InputError } from '../../errors.ts';
import { code, type Markdown, md } from '../../markdown/write.ts';
import { findSlice, requireSlice } from '../../plans/find.ts';
import { type Plan, SLICE_BRANCH } from '../../plans/layout.ts';
import { safeName } from '../../plans/names.ts';
import { openPlans } from '../../plans/store.ts';
import { loadWorkGraph } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Repo } from '../../repo/repo.ts';
import type { Destination } from '../../suite/delivery.ts';
import type { JobRequest, Ports } from '../job.ts';
import type { Extent } from './changes.ts';

const USUAL_TRUNKS = ['main', 'master', 'develop', 'trunk'];

export interface Target extends Extent {
  head: string;
  /** Where new tests go. */
  destination: Omit<Destination, 'job'>;
  /** The branch is this job's own. */
  needsPullRequest?: boolean;
  /** Says what is measured. */
  description: Markdown;
}

/** Which code a request is about, and which branch takes the new tests. */
export async function findTarget({ words, options, subject }: JobRequest, ports: Ports): Promise<Target> {
  const { repo, host } = ports;
  const { start } = host;
  const name = words.join(' ').trim() || undefined;
  const given = typeof options.base === 'string' ? await resolveBase(ports, options.base) : undefined;

  if (subject?.pullRequest) {
    const base = (await forkPoint(repo, given ?? subject.pullRequest.base, start.commit)) ?? subject.pullRequest.base;
    const destination = { branch: start.branch, pullRequest: subject.number };
    return { head: start.commit, base, destination, description: touchedSince(base) };
  }

  const plans = await openPlans(ports);
  const clues = { name, subject, branch: start.branch };
  const found = await findSlice(plans, clues);
  const sliceName = found?.name ?? name;
  const branch = sliceName && `${SLICE_BRANCH}${safeName(sliceName)}`;
  const tip = branch && (await host.refs.read(`refs/heads/${branch}`));
  const plan = name && !tip ? await requireSlice(plans, clues) : found;

  const isUnmerged = tip && !(await repo.isAncestor(tip, start.commit));
  const work = isUnmerged ? tip : start.commit;
  const trunk = given ?? (host.kind === 'github' ? start.commit : await findTrunk(ports));
  const base = trunk && (await forkPoint(repo, trunk, work));
  const extent =
    base && (given || base !== work) ? { base, description: touchedSince(base) } : await wholeFiles(repo, plans, plan);

  if (isUnmerged) return { ...extent, head: tip, destination: { branch } };
  if (host.kind === 'terminal') return { ...extent, head: work, destination: { branch: start.branch } };
  // The default branch is never written. Nor is a new slice branch, since merging one retires its slice.
  const own = `slicewright/harden-${subject?.number}-${work.slice(0, 7)}`;
  const earlier = await host.refs.read(`refs/heads/${own}`);
  return { ...extent, head: earlier ?? work, destination: { branch: own, isNew: !earlier }, needsPullRequest: true };
}

function touchedSince(base: string): Markdown {
  return md`This covers the functions that were touched since ${code(base.slice(0, 7))}.`;
}

/** With no branch to compare, as after a merge, a slice is the files that its work graph writes. */
async function wholeFiles(
  repo: Repo,
  plans: Draft,
  plan: Plan | undefined,
): Promise<Extent & { description: Markdown }> {
  const base = await repo.git(['mktree']);
  const graph = plan?.kind === 'slice' ? await loadWorkGraph(plans, plan) : undefined;
  const only = graph?.flatMap(({ writes }) => writes) ?? [];
  const which = only.length > 0 ? 'the files that the work graph writes' : 'the repository';
  const description = md`There is no branch to compare, so this covers every function in ${which}. ${code('--base REF')} narrows it.`;
  return { base, description, ...(only.length > 0 && { only }) };
}

async function resolveBase({ repo, host }: Ports, ref: string): Promise<string> {
  const isBranchName = async (): Promise<boolean> =>
    (await repo.attempt(['check-ref-format', `refs/heads/${ref}`])).code === 0;
  const commit =
    (await repo.resolve(`${ref}^{commit}`)) ?? ((await isBranchName()) && (await host.refs.read(`refs/heads/${ref}`)));
  if (commit) return commit;
  throw new InputError(`--base ${ref} is not a branch, tag or commit here. Name the one that the work started from.`);
}

async function findTrunk({ repo, host }: Ports): Promise<string | undefined> {
  const named = (await repo.attempt(['symbolic-ref', '-q', 'refs/remotes/origin/HEAD'])).stdout.toString().trim();
  for (const branch of named ? [named.replace('refs/remotes/origin/', '')] : USUAL_TRUNKS) {
    // On the trunk itself, the work is what has not been pushed.
    const pushed = branch === host.start.branch ? await repo.resolve(`refs/remotes/origin/${branch}`) : undefined;
    const commit = pushed ?? (await host.refs.read(`refs/heads/${branch}`));
    if (commit) return commit;
  }
  return undefined;
}

async function forkPoint(repo: Repo, trunk: string, head: string): Promise<string | undefined> {
  return (await repo.attempt(['merge-base', trunk, head])).stdout.toString().trim() || undefined;
}
