// Which branch a job that commits code for a plan works on.
import type { PullRequestContent, Subject } from '../hosts/host.ts';
import { link, type Markdown, md } from '../markdown/write.ts';
import type { Ports } from '../ports.ts';
import type { Repo } from '../repo/repo.ts';
import { SLICE_BRANCH } from './layout.ts';
import { safeName } from './names.ts';

export interface Workplace {
  /** The commit to start from. */
  commit: string;
  branch: string | undefined;
  /** The branch does not exist, or all of it has been merged. */
  isNew?: boolean;
  pullRequest?: number;
  /** Where the branch's own work begins, if that is known. */
  base?: string;
}

const USUAL_TRUNKS = ['main', 'master', 'develop', 'trunk'];

export function sliceBranch(name: string): string {
  return SLICE_BRANCH + safeName(name);
}

/**
 * A pull request's own branch; else `own` where it holds unmerged work; else a new `own`. The terminal stays on the
 * current branch in place of that last, unless `branchOff` is set. On GitHub the default branch is never the answer.
 */
export async function findWorkplace(
  ports: Ports,
  subject: Subject | undefined,
  own: string,
  { branchOff = false } = {},
): Promise<Workplace> {
  const { host, repo } = ports;
  const { start } = host;
  if (subject?.pullRequest)
    return {
      ...start,
      pullRequest: subject.number,
      base: await forkPoint(repo, subject.pullRequest.base, start.commit),
    };

  const tip = start.branch === own ? undefined : await host.refs.read(`refs/heads/${own}`);
  if (tip && !(await repo.isAncestor(tip, start.commit)))
    return { commit: tip, branch: own, base: await forkPoint(repo, start.commit, tip) };
  if (start.branch !== own && (branchOff || host.kind === 'github'))
    return { commit: start.commit, branch: own, isNew: true, base: start.commit };
  const trunk = await findTrunk(ports);
  return { ...start, base: trunk && (await forkPoint(repo, trunk, start.commit)) };
}

/** Opens or updates a branch's pull request. Gives its number, and a sentence that leads to it. */
export async function propose(
  { host }: Ports,
  content: PullRequestContent,
): Promise<{ number?: number; where: Markdown }> {
  const opened = await host.ensurePullRequest(content);
  if (opened.number === undefined) return { where: opened.advice };
  const name = `${content.draft ? 'draft ' : ''}pull request ${opened.number}`;
  return { number: opened.number, where: md`The work is in ${link(name, opened.url)}.` };
}

export async function forkPoint(repo: Repo, trunk: string, head: string): Promise<string | undefined> {
  return (await repo.attempt(['merge-base', trunk, head])).stdout.toString().trim() || undefined;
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
