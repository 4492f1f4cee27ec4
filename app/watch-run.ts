// An accepted dispatch does not prove that a job began: a policy, billing or a wrong `uses` line fails the run first.
import { code, link, md } from '../src/markdown/write.ts';
import type { Api } from '../src/triggers/api.ts';
import { WORKFLOW_PATH } from '../src/triggers/dispatch.ts';
import { isAnswered, replyOnce } from '../src/triggers/reply.ts';
import type { GitHubRequest } from '../src/triggers/request.ts';
import { findRun } from '../src/triggers/runs.ts';

export const LOOK_AFTER_MS = 60_000;
const FAILED = ['startup_failure', 'failure'];

/** Looks once, later. This is a courtesy: it holds up neither the delivery nor a shutdown, and may be lost. */
export function watchRun(api: Api, request: GitHubRequest): void {
  setTimeout(() => void tellOfFailedRun(api, request).catch(() => undefined), LOOK_AFTER_MS).unref();
}

export async function tellOfFailedRun(api: Api, request: GitHubRequest): Promise<void> {
  const { number, key } = request;
  const run = await findRun(api, request);
  if (number === undefined || !FAILED.includes(run?.conclusion ?? '') || (await isAnswered(api, number, key))) return;
  const text = md`Nothing was run: the workflow failed before the job began. ${link('The run', run?.url)} says why. Check the \`uses\` line in ${code(WORKFLOW_PATH)}, and that the repository's Actions policy lets this App start workflows. Then ask again.`;
  await replyOnce(api, { number, key, text });
}
