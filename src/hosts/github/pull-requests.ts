import { code, link, md } from '../../markdown/write.ts';
import { reasonOf, statusOf } from '../../triggers/api.ts';
import type { PullRequestOutcome } from '../host.ts';
import type { Client } from './client.ts';

interface Listed {
  number: number;
  node_id: string;
  html_url: string;
  draft?: boolean;
  user: { login: string; type: string } | null;
}

export interface Wanted {
  head: string;
  base: string;
  title: string;
  body: string;
  draft: boolean;
}

interface Surroundings {
  /** Whose pull requests are ours to rewrite. */
  login: string;
  graphqlUrl: string;
  compareUrl: string;
}

const MARK_READY =
  'mutation($id: ID!) { markPullRequestReadyForReview(input: {pullRequestId: $id}) { clientMutationId } }';

/** Opens a pull request or updates the open one. The branch is safe either way, so a refusal is advice and no error. */
export async function ensurePullRequest(
  client: Client,
  wanted: Wanted,
  around: Surroundings,
): Promise<PullRequestOutcome> {
  try {
    const open = await findOpen(client, wanted.head);
    if (open) await update(client, open, wanted, around).catch(() => undefined);
    const { number, html_url: url } = open ?? (await create(client, wanted));
    return { number, url };
  } catch (error) {
    const reason = reasonOf(error);
    const why = /not permitted to create/i.test(reason)
      ? 'To let the workflow do it, turn on "Allow GitHub Actions to create and approve pull requests" under Settings, Actions, General.'
      : `GitHub did not let the workflow do it: ${reason}.`;
    return {
      advice: md`The work is on ${code(wanted.head)}. ${link('Open the pull request', around.compareUrl)} yourself. ${why}`,
    };
  }
}

async function findOpen({ request, owner, repo }: Client, branch: string): Promise<Listed | undefined> {
  const query = { owner, repo, state: 'open', head: `${owner}:${branch}` } as const;
  const listed = await request('GET /repos/{owner}/{repo}/pulls', query).catch(() => undefined);
  return listed?.data.find(({ head }) => head.ref === branch);
}

async function create(client: Client, wanted: Wanted): Promise<Pick<Listed, 'number' | 'html_url'>> {
  const { request, owner, repo } = client;
  try {
    return (await request('POST /repos/{owner}/{repo}/pulls', { owner, repo, ...wanted })).data;
  } catch (error) {
    if (statusOf(error) !== 422) throw error;
    // Some plans have no drafts in private repositories.
    if (wanted.draft && /draft/i.test(reasonOf(error))) return create(client, { ...wanted, draft: false });
    // After a 502, the retry meets the pull request that the first call made.
    const open = await findOpen(client, wanted.head);
    if (!open) throw error;
    return open;
  }
}

/** What a person wrote in their own pull request stays. */
async function update(
  client: Client,
  open: Listed,
  { title, body, draft }: Wanted,
  around: Surroundings,
): Promise<void> {
  const { request, owner, repo } = client;
  if (open.user && open.user.type !== 'Bot' && open.user.login !== around.login) return;
  await request('PATCH /repos/{owner}/{repo}/pulls/{pull_number}', {
    owner,
    repo,
    pull_number: open.number,
    title,
    body,
  });
  if (open.draft && !draft)
    await request(`POST ${around.graphqlUrl}`, { query: MARK_READY, variables: { id: open.node_id } });
}
