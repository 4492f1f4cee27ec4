// Where a change to the store goes: onto the branch that the request is about, or into a pull request of its own.
import { InputError, OutsideError } from '../errors.ts';
import type { Host, Subject } from '../hosts/host.ts';
import { code, link, type Markdown, md } from '../markdown/write.ts';
import { propose } from '../plans/workplace.ts';
import type { Ports } from '../ports.ts';
import { Draft } from '../repo/draft.ts';
import type { Scope } from '../repo/scope.ts';

export interface Destination {
  /** Make the change here. */
  draft: Draft;
  /** Gives nothing when the draft changes nothing. */
  deliver(title: string, body: Markdown): Promise<Delivered | undefined>;
}

export interface Delivered {
  commit: string;
  branch: string | undefined;
  pullRequest?: number;
  /** Where the change is, for a report. */
  told: Markdown;
}

const MOST_TRIES = 3;
const refOf = (branch: string | undefined): string => (branch ? `refs/heads/${branch}` : 'HEAD');

/** In the terminal and on an open pull request, the change is a commit there. Otherwise it goes on `ownBranch`. */
export async function openDestination(
  ports: Ports,
  subject: Subject | undefined,
  ownBranch: string,
): Promise<Destination> {
  const { repo, host, scope, config } = ports;
  if (isOffLimits(scope, `${config.learnings.folder}/new.md`)) {
    throw new InputError(`scope.protect or scope.hide covers ${config.learnings.folder}. Take it out of that list.`);
  }
  // A merged pull request, or a fork's, starts from the default branch.
  const pull = subject?.pullRequest;
  const direct = host.kind === 'terminal' || (pull?.merged === false && pull.headBranch === host.start.branch);
  const start = direct ? host.start : await resume(ports, ownBranch, host.start.commit);
  const draft = await Draft.open(repo, start.commit);

  const deliver = async (title: string, body: Markdown): Promise<Delivered | undefined> => {
    const made = await draft.commit(title);
    if (!made) return undefined;
    const first = await advance(ports, start.branch, made, title);
    if (direct && first.commit) {
      const where = link(code(first.commit.slice(0, 7)), host.links.commit(first.commit));
      return {
        commit: first.commit,
        branch: start.branch,
        told: md`Committed as ${where} on ${code(start.branch ?? 'HEAD')}.`,
      };
    }
    if (first.commit) {
      const { number, where } = await propose(ports, { branch: start.branch!, title, body, draft: false });
      return { commit: first.commit, branch: start.branch, pullRequest: number, told: where };
    }

    const branch = `${ownBranch}-${made.slice(0, 7)}`;
    const second = await advance(ports, branch, made, title);
    if (!second.commit) throw new OutsideError(`The branch ${branch} was not written. ${second.reason}`);
    const told = md`${code(start.branch ?? 'HEAD')} could not take the commit, so it is on ${link(code(branch), host.links.branch(branch))}. ${first.reason ?? ''}`;
    return { commit: second.commit, branch, told };
  };
  return { draft, deliver };
}

export function isOffLimits(scope: Scope, path: string): boolean {
  return scope.hidden(path) || scope.protection(path) === 'configured';
}

/** Builds on what an earlier run left on the branch, so that there is one pull request and people's edits to it stay. */
async function resume({ host, repo }: Ports, branch: string, commit: string): Promise<Host['start']> {
  const earlier = await host.refs.read(refOf(branch));
  if (!earlier || (await repo.isAncestor(earlier, commit))) return { branch, commit };
  if (await repo.isAncestor(commit, earlier)) return { branch, commit: earlier };
  const tree = await repo.merge(earlier, commit);
  if (!tree) return { branch: `${branch}-${commit.slice(0, 7)}`, commit };
  return { branch, commit: await repo.commit(tree, [earlier, commit], 'Merge the default branch') };
}

/** Moves a branch to the commit, and makes the commit again on top of whatever came first. */
async function advance(
  { host, repo }: Ports,
  branch: string | undefined,
  made: string,
  message: string,
): Promise<{ commit?: string; reason?: string }> {
  let commit = made;
  for (let tries = 0; tries < MOST_TRIES; tries += 1) {
    const outcome = await host.refs.write(refOf(branch), commit);
    if (outcome.kind !== 'raced') return outcome;
    const theirs = await host.refs.read(refOf(branch));
    const tree = theirs && (await repo.merge(made, theirs));
    if (!theirs || !tree) break;
    commit = await repo.commit(tree, [theirs], message);
  }
  return { reason: 'It changed in the meantime.' };
}
