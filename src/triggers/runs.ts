// A run's name is its concurrency group, its job and its key, with spaces between. The workflow builds it.
import { type Markdown, md } from '../markdown/write.ts';
import { count } from '../text/words.ts';
import { type Api, reasonOf, statusOf } from './api.ts';
import { WORKFLOW_FILE } from './dispatch.ts';
import { findReplies, replyOnce } from './reply.ts';
import type { GitHubRequest } from './request.ts';

const UNFINISHED = ['pending', 'queued', 'waiting', 'in_progress'] as const;
const ALREADY_OVER = 409;

export interface Run {
  id: number;
  status: string | null;
  conclusion: string | null;
  url: string | undefined;
  /** When GitHub made it, or NaN. */
  created: number;
  words: string[];
}

export function groupOf(number: number | undefined): string {
  return `slicewright-${number ?? 'repository'}`;
}

async function listRuns(
  { request, owner, repo }: Api,
  filter: { event?: string; status?: (typeof UNFINISHED)[number] },
): Promise<Run[]> {
  const query = { owner, repo, per_page: 100, exclude_pull_requests: true, ...filter };
  const { data } = await request('GET /repos/{owner}/{repo}/actions/workflows/{workflow_id}/runs', {
    ...query,
    workflow_id: WORKFLOW_FILE,
  }).catch((error: unknown) => {
    // The workflow may have been given another file name.
    if (statusOf(error) === 404) return request('GET /repos/{owner}/{repo}/actions/runs', query);
    throw error;
  });
  return data.workflow_runs.map(({ id, status, conclusion, html_url: url, created_at, display_title, name }) => {
    const words = (display_title || name || '').trim().split(' ');
    return { id: Number(id), status, conclusion, url, created: Date.parse(created_at), words };
  });
}

/** A request's run, among the last hundred that were dispatched. Nothing when GitHub does not say. */
export async function findRun(api: Api, { number, key }: GitHubRequest): Promise<Run | undefined> {
  const runs = await listRuns(api, { event: 'workflow_dispatch' }).catch(() => []);
  return runs.find(({ words }) => words[0] === groupOf(number) && words.at(-1) === key);
}

/**
 * `/slice cancel`: stops the runs of an issue or pull request, and replies. Those that wait go first, so that none
 * starts in the gap. `ownRun` is spared, and so is a job that was asked for since. Gives the reply, and whether
 * GitHub did as it was asked.
 */
export async function cancelRuns(
  api: Api,
  asked: GitHubRequest,
  ownRun?: number,
): Promise<{ ok: boolean; text: Markdown }> {
  const { number, key } = asked;
  // A late second delivery must not stop a job that was asked for since.
  if (number !== undefined && (await findReplies(api, number, key)).length > 0) {
    return {
      ok: true,
      text: md`This was already done.`,
    };
  }
  const outcome = await cancelGroup(api, asked, ownRun).then(
    (stopped) => ({
      ok: true,
      text: stopped
        ? md`Cancelled ${count(stopped, 'run')}. A job that had started reports what it kept.`
        : md`No job is running or waiting here, so there is nothing to cancel.`,
    }),
    (error: unknown) => ({
      ok: false,
      text: md`Could not cancel: ${reasonOf(error)}. It needs the permission \`actions: write\`. You can also cancel the run in the Actions tab.`,
    }),
  );
  await replyOnce(api, { number, key, text: outcome.text });
  return outcome;
}

async function cancelGroup(api: Api, asked: GitHubRequest, ownRun: number | undefined): Promise<number> {
  const { request, owner, repo } = api;
  const runs = (await Promise.all(UNFINISHED.map((status) => listRuns(api, { status })))).flat();
  const own = runs.find(({ id }) => id === ownRun);
  const ours = runs
    .filter(({ id, status, words }) => words[0] === groupOf(asked.number) && status !== 'completed' && id !== ownRun)
    .filter((run) => !(own ? run.created > own.created : isFromLaterComment(run, asked)));
  let stopped = 0;
  for (const id of new Set(ours.map((run) => run.id))) {
    try {
      await request('POST /repos/{owner}/{repo}/actions/runs/{run_id}/cancel', { owner, repo, run_id: id });
      stopped++;
    } catch (error) {
      if (statusOf(error) !== ALREADY_OVER) throw error;
    }
  }
  return stopped;
}

/** A run's age alone proves nothing where the App made it: it may have dispatched an earlier request late. */
function isFromLaterComment({ words, created }: Run, { key, seen }: GitHubRequest): boolean {
  const commentIn = (text = ''): number => Number(/^comment-(\d+)$/.exec(text)?.[1]);
  return commentIn(words.at(-1)) > commentIn(key) && created >= Date.parse(seen?.at ?? '');
}
