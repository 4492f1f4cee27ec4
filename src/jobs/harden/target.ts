import { InputError } from '../../errors.ts';
import type { Subject } from '../../hosts/host.ts';
import { code, type Markdown, md } from '../../markdown/write.ts';
import { findSlice, requireSlice } from '../../plans/find.ts';
import type { Plan } from '../../plans/layout.ts';
import { openPlans } from '../../plans/store.ts';
import { loadWorkGraph } from '../../plans/work-graph.ts';
import { findWorkplace, forkPoint, sliceBranch, type Workplace } from '../../plans/workplace.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Repo } from '../../repo/repo.ts';
import type { Destination } from '../../suite/delivery.ts';
import type { JobRequest, Ports } from '../job.ts';
import type { Extent } from './changes.ts';

export interface Target extends Extent {
  head: string;
  /** Where new tests go. */
  destination: Omit<Destination, 'job'>;
  /** The branch is this job's own. */
  needsPullRequest: boolean;
  /** Says what is measured. */
  description: Markdown;
}

/** Which code a request is about, and which branch takes the new tests. */
export async function findTarget({ words, options, subject }: JobRequest, ports: Ports): Promise<Target> {
  const { repo, host } = ports;
  const given = typeof options.base === 'string' ? await resolveBase(ports, options.base) : undefined;
  const name = words.join(' ').trim() || undefined;
  const plans = subject?.pullRequest ? undefined : await openPlans(ports);
  const clues = { name, subject, branch: host.start.branch };
  const found = plans && (await findSlice(plans, clues));
  const { commit, base: forked, ...destination } = await chooseWorkplace(ports, subject, found?.name ?? name);
  const isOnNamedBranch = name !== undefined && destination.branch === sliceBranch(name);
  const plan = plans && name && !isOnNamedBranch ? await requireSlice(plans, clues) : found;

  const needsPullRequest = !subject?.pullRequest && destination.branch === ownBranch(ports, subject);
  // This job's own branch holds only tests, so its fork point says nothing of the code.
  const ownBase = needsPullRequest || forked === commit ? undefined : forked;
  const pullRequestBase = subject?.pullRequest && (forked ?? subject.pullRequest.base);
  const base = (given && (await forkPoint(repo, given, commit))) ?? pullRequestBase ?? ownBase;
  const extent = base ? { base, description: touchedSince(base) } : await wholeFiles(repo, plans, plan);
  return { ...extent, head: commit, destination, needsPullRequest };
}

/** A slice's branch while it holds unmerged work. A new one is never made, since merging it would retire the slice. */
async function chooseWorkplace(ports: Ports, subject: Subject | undefined, slice?: string): Promise<Workplace> {
  const place = slice ? await findWorkplace(ports, subject, sliceBranch(slice)) : undefined;
  return place && !place.isNew ? place : findWorkplace(ports, subject, ownBranch(ports, subject));
}

function ownBranch({ host }: Ports, subject: Subject | undefined): string {
  return `slicewright/harden-${subject?.number ?? 'local'}-${host.start.commit.slice(0, 7)}`;
}

function touchedSince(base: string): Markdown {
  return md`This covers the functions that were touched since ${code(base.slice(0, 7))}.`;
}

/** With no branch to compare, as after a merge, a slice is the files that its work graph writes. */
async function wholeFiles(
  repo: Repo,
  plans: Draft | undefined,
  plan: Plan | undefined,
): Promise<Extent & { description: Markdown }> {
  const base = await repo.git(['mktree']);
  const graph = plans && plan?.kind === 'slice' ? await loadWorkGraph(plans, plan) : undefined;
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
