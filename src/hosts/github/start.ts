// Which commit a job starts from, and whether it is the one that the maintainer saw.
import { InputError } from '../../errors.ts';
import type { Repo } from '../../repo/repo.ts';
import { isFromFork, placeOfPullRequest } from '../../triggers/places.ts';
import type { GitHubRequest } from '../../triggers/request.ts';
import type { Subject } from '../host.ts';
import type { Client } from './client.ts';
import { HEADS, type Remote } from './remote.ts';
import type { PullRequest } from './subject.ts';

export interface Start {
  branch: string;
  commit: string;
}

type Range = NonNullable<Subject['pullRequest']>;

/** Fetches a pull request. Only an open one from this repository is checked out; others are read from `trunk`. */
export async function fetchPullRequest(
  remote: Remote,
  pull: PullRequest,
  trunk: Start,
  signal: AbortSignal,
): Promise<{ start: Start; range: Range }> {
  const { repo } = remote;
  const merged = placeOfPullRequest(pull) === 'merged-pull-request';
  const isFork = isFromFork(pull);
  const isOurs = !merged && !isFork;
  const byId = async (oid: string | undefined): Promise<string | undefined> =>
    oid && /^[\da-f]{40,64}$/.test(oid)
      ? ((await repo.resolve(`${oid}^{commit}`)) ?? remote.fetch(oid, signal))
      : undefined;

  const head = isOurs
    ? await remote.fetch(HEADS + pull.head.ref, signal)
    : ((await remote.fetch(`refs/pull/${pull.number}/head`, signal)) ?? (await byId(pull.head.sha)));
  if (!head) throw new InputError(`The head branch "${pull.head.ref}" was deleted. Restore it, and ask again.`);

  // Once merged, the base branch holds the head, so only the recorded base tells where the work began.
  const isLive = !merged && pull.base.ref !== trunk.branch;
  const tip =
    (merged && (await byId(pull.base.sha))) ||
    (isLive && (await remote.fetch(HEADS + pull.base.ref, signal))) ||
    trunk.commit;
  const { stdout } = await repo.attempt(['merge-base', tip, head]);
  // A colon cannot stand in a ref, so a fork's branch is never taken for ours of the same name.
  const headBranch = isFork
    ? `${pull.head.repo?.full_name?.split('/')[0] ?? 'unknown'}:${pull.head.ref}`
    : pull.head.ref;
  return {
    start: isOurs ? { branch: headBranch, commit: head } : trunk,
    range: { merged, headBranch, baseBranch: pull.base.ref, base: stdout.toString().trim() || tip, head },
  };
}

/** Refuses a head that holds commits which came after the request. Those that our earlier jobs wrote are no move. */
export async function refuseMovedHead(
  client: Client,
  repo: Repo,
  range: Range,
  seen: GitHubRequest['seen'],
  isOurs: (commit: string) => boolean,
): Promise<void> {
  const then = seen?.head ?? (seen?.at && (await headAt(client, repo, range, Date.parse(seen.at))));
  if (range.merged || !then || then === range.head) return;
  const isBehind = /^[\da-f]+$/.test(then) && (await repo.isAncestor(then, range.head));
  if (isBehind && (await repo.git(['rev-list', `${then}..${range.head}`])).split('\n').every(isOurs)) return;
  const move = `from ${then.slice(0, 7)} to ${range.head.slice(0, 7)}`;
  throw new InputError(
    `The head moved ${move} after this job was asked for, so nothing was run. Look at the new commits, and ask again.`,
  );
}

/** A comment's event names no head. The server's record of pushes tells what it was; failing that, commit dates do. */
async function headAt(client: Client, local: Repo, range: Range, time: number): Promise<string | undefined> {
  const { request, owner, repo } = client;
  const query = { owner, repo, ref: HEADS + range.headBranch, per_page: 100 };
  const pushes = await request('GET /repos/{owner}/{repo}/activity', query).catch(() => undefined);
  if (Array.isArray(pushes?.data) && pushes.data.length > 0) {
    return pushes.data.findLast(({ timestamp }) => Date.parse(timestamp) > time)?.before;
  }
  const log = await local.git([
    'log',
    '--first-parent',
    '--no-show-signature',
    '--format=%H %ct',
    `${range.base}..${range.head}`,
  ]);
  const commits = log.split('\n').map((line) => line.split(' '));
  return commits.find(([, seconds]) => Number(seconds) * 1000 <= time)?.[0];
}
