// A run's name is its concurrency group, its job and its key, with spaces between. The workflow builds it.
import { messageOf } from '../errors.ts';
import { type Markdown, md } from '../markdown/write.ts';
import { count } from '../text/words.ts';
import { type Api, statusOf } from './api.ts';
import { WORKFLOW_FILE } from './dispatch.ts';
import { findReplies, replyOnce } from './reply.ts';
import type { GitHubRequest } from './request.ts';

const UNFINISHED = ['pending', 'queued', 'waiting', 'in_progress'] as const;
const ALREADY_OVER = 409;

interface Run {
  id: number;
  status: string | null;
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
  return data.workflow_runs.map(({ id, status, display_title, name }) => {
    return { id: Number(id), status, words: (display_title || name || '').trim().split(' ') };
  });
}

/** Whether a request already has a run, among the last hundred that were dispatched. False when GitHub does not say. */
export async function hasRun(api: Api, { number, key }: GitHubRequest): Promise<boolean> {
  const runs = await listRuns(api, { event: 'workflow_dispatch' }).catch(() => []);
  return runs.some(({ words }) => words[0] === groupOf(number) && words.at(-1) === key);
}

/**
 * `/slice cancel`: stops the runs of an issue or pull request, and replies. Those that wait go first, so that none
 * starts in the gap. `ownRun` is spared. Gives the reply, and whether GitHub did as it was asked.
 */
export async function cancelRuns(
  api: Api,
  { number, key }: GitHubRequest,
  ownRun?: number,
): Promise<{ ok: boolean; text: Markdown }> {
  // A late second delivery must not stop a job that was asked for since.
  if (number !== undefined && (await findReplies(api, number, key)).length > 0) {
    return {
      ok: true,
      text: md`This was already done.`,
    };
  }
  const outcome = await cancelGroup(api, groupOf(number), ownRun).then(
    (stopped) => ({
      ok: true,
      text: stopped
        ? md`Cancelled ${count(stopped, 'run')}. A job that had started reports what it kept.`
        : md`No job is running or waiting here, so there is nothing to cancel.`,
    }),
    (error: unknown) => ({
      ok: false,
      text: md`Could not cancel: ${messageOf(error)}. It needs the permission \`actions: write\`. You can also cancel the run in the Actions tab.`,
    }),
  );
  await replyOnce(api, { number, key, text: outcome.text });
  return outcome;
}

async function cancelGroup(api: Api, group: string, ownRun: number | undefined): Promise<number> {
  const { request, owner, repo } = api;
  const runs = (await Promise.all(UNFINISHED.map((status) => listRuns(api, { status })))).flat();
  const ours = runs.filter(({ id, status, words }) => words[0] === group && status !== 'completed' && id !== ownRun);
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
