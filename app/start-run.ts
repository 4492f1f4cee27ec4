import { setTimeout as sleep } from 'node:timers/promises';
import { code, type Markdown, md } from '../src/markdown/write.ts';
import { type Api, mayHaveHappened, ONCE, reasonOf, statusOf } from '../src/triggers/api.ts';
import { toInputs, WORKFLOW_FILE, WORKFLOW_PATH } from '../src/triggers/dispatch.ts';
import type { GitHubRequest } from '../src/triggers/request.ts';
import { findRun } from '../src/triggers/runs.ts';

const ATTEMPTS = 3;
/** How long a new run takes to be listed. Should it take longer, the Action drops the second run by its key. */
const LISTING_MS = 2000;

/**
 * Dispatches the workflow unless the request has a run, and gives the reply if GitHub refuses. The branch is always
 * the default one, since any other would bring its own workflow. `contested` says that another copy may be at work.
 */
export async function startRun(
  api: Api,
  request: GitHubRequest,
  branch: string,
  contested: boolean,
): Promise<Markdown | undefined> {
  const { owner, repo } = api;
  const dispatch = { owner, repo, workflow_id: WORKFLOW_FILE, ref: branch, inputs: toInputs(request), ...ONCE };
  if (contested) await sleep(LISTING_MS);
  for (let attempt = 1; !(await findRun(api, request)); attempt++) {
    try {
      await api.request('POST /repos/{owner}/{repo}/actions/workflows/{workflow_id}/dispatches', dispatch);
      return undefined;
    } catch (error) {
      const advice = adviceFor(error, branch);
      if (advice) return md`Nothing was run. ${advice} Then ask again.`;
      if (attempt === ATTEMPTS || !mayHaveHappened(error)) throw error;
      await sleep(LISTING_MS);
    }
  }
  return undefined;
}

function adviceFor(error: unknown, branch: string): Markdown | undefined {
  const [workflow, said] = [code(WORKFLOW_PATH), code(reasonOf(error))];
  switch (statusOf(error)) {
    case 404:
      return md`The workflow ${workflow} is missing on ${code(branch)}, or Actions is switched off. Run \`slicewright init --app\` and commit what it writes.`;
    case 403:
      return md`GitHub refused to start ${workflow}: ${said}. In the repository's settings, give this App the permission \`actions: write\` and allow it to start workflows.`;
    case 400:
    case 422:
      return md`GitHub refused to start ${workflow}: ${said}. Enable the workflow in the Actions tab, or delete it, write it anew with \`slicewright init --app\` and commit that to ${code(branch)}.`;
    default:
      return undefined;
  }
}
