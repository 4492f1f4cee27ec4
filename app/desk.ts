import { jobs } from '../src/jobs/table.ts';
import { type Api, ONCE, statusOf } from '../src/triggers/api.ts';
import { authorize } from '../src/triggers/authorize.ts';
import type { PullRequestPayload } from '../src/triggers/payload.ts';
import { basedIn, whyNotOnPullRequest } from '../src/triggers/places.ts';
import { findReplies, replyOnce } from '../src/triggers/reply.ts';
import type { GitHubRequest, Reading } from '../src/triggers/request.ts';
import { cancelRuns } from '../src/triggers/runs.ts';
import { startRun } from './start-run.ts';
import { watchRun } from './watch-run.ts';

export interface Delivery {
  api: Api;
  reading: Exclude<Reading, { kind: 'nothing' }>;
  defaultBranch: string | undefined;
  onPullRequest: boolean;
}

type Outcome = 'refused' | 'replied' | 'cancelled' | 'dispatched';

/** Past this, a delivery fails at once and is asked for again later. */
const MOST_IN_HAND = 2000;
const MOST_REMEMBERED = 5000;

/** Takes each request once. What it remembers only saves calls: losing it, or running many copies, doubles no job. */
export class Desk {
  readonly #inHand = new Map<string, Promise<Outcome>>();
  readonly #settled = new Set<string>();

  async handle(delivery: Delivery): Promise<string> {
    const { api, reading } = delivery;
    const { key } = reading.kind === 'reply' ? reading.reply : reading.request;
    const id = `${api.owner}/${api.repo} ${key}`;
    if (this.#settled.has(id)) return `${key} was already settled`;
    const earlier = this.#inHand.get(id);
    if (earlier) return `${key} was already ${await earlier}`;
    if (this.#inHand.size >= MOST_IN_HAND) throw new Error('Too many requests are waiting on GitHub.');

    const work = act(delivery).finally(() => this.#inHand.delete(id));
    this.#inHand.set(id, work);
    const outcome = await work;
    this.#settled.add(id);
    const [oldest] = this.#settled;
    if (oldest && this.#settled.size > MOST_REMEMBERED) this.#settled.delete(oldest);
    return `${key} ${outcome}`;
  }
}

/** Whatever goes wrong is either told to the sender or thrown, which has the delivery sent again. */
async function act({ api, reading, defaultBranch, onPullRequest }: Delivery): Promise<Outcome> {
  const { number, key } = reading.kind === 'reply' ? reading.reply : reading.request;
  const [replies, verdict] = await Promise.all([
    number === undefined ? [] : findReplies(api, number, key),
    reading.authorize ? authorize(api, reading.authorize) : undefined,
  ]);
  // Someone who was told that nothing ran will ask anew, so a later delivery of their first request must not run.
  if (replies.length > 0) return 'replied';
  if (verdict && !verdict.allowed) {
    if (verdict.text) await replyOnce(api, { number, key, text: verdict.text });
    return 'refused';
  }
  if (reading.kind === 'reply') {
    await replyOnce(api, reading.reply);
    return 'replied';
  }
  const { request, comment } = reading;
  const job = jobs.find(({ name }) => name === request.job);
  if (!job) {
    await cancelRuns(api, request);
    return 'cancelled';
  }

  // A comment's payload does not name the head, so it is pinned here, as near to the command as can be.
  const pull = onPullRequest && comment !== undefined ? await readPullRequest(api, request) : undefined;
  const head = pull?.head?.sha ?? request.seen?.head;
  let refusal = pull && whyNotOnPullRequest(job, pull);
  if (!refusal) {
    const contested = reading.authorize !== undefined && (await acknowledge(api, request, comment)) === 'already';
    const branch = defaultBranch ?? (await readDefaultBranch(api));
    refusal = await startRun(api, { ...request, seen: { ...request.seen, head } }, branch, contested);
  }
  if (refusal) await replyOnce(api, { number, key, text: refusal });
  else watchRun(api, request);
  return refusal ? 'refused' : 'dispatched';
}

async function readDefaultBranch({ request, owner, repo }: Api): Promise<string> {
  return (await request('GET /repos/{owner}/{repo}', { owner, repo })).data.default_branch;
}

/** Nothing where the App may not read it: the Action checks the pull request again before it runs anything. */
async function readPullRequest(api: Api, { number = 0 }: GitHubRequest): Promise<PullRequestPayload | undefined> {
  const { request, owner, repo } = api;
  try {
    const { data } = await request('GET /repos/{owner}/{repo}/pulls/{pull_number}', {
      owner,
      repo,
      pull_number: number,
    });
    return basedIn(api, data);
  } catch (error) {
    if (statusOf(error) === 403 || statusOf(error) === 404) return undefined;
    throw error;
  }
}

/** GitHub answers 200, not 201, for a reaction that is already there: a sign that another copy has this delivery. */
async function acknowledge(api: Api, { number = 0 }: GitHubRequest, comment?: number): Promise<'already' | 'first'> {
  const { request, owner, repo } = api;
  const eyes = { owner, repo, content: 'eyes' as const, ...ONCE };
  const reaction = comment
    ? request('POST /repos/{owner}/{repo}/issues/comments/{comment_id}/reactions', { ...eyes, comment_id: comment })
    : request('POST /repos/{owner}/{repo}/issues/{issue_number}/reactions', { ...eyes, issue_number: number });
  const response = await reaction.catch(() => undefined);
  return response?.status === 200 ? 'already' : 'first';
}
