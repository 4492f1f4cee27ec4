import { type Api, mayHaveHappened, ONCE } from './api.ts';
import { MARKER } from './command.ts';
import type { Reply } from './request.ts';

const PAGE = 100;
const MOST_PAGES = 30;
const ATTEMPTS = 3;

const markerOf = (key: string): string => `${MARKER} reply ${key} -->`;

/** The ids of our replies to a request, oldest first. Anyone can paste the marker, so only a bot's comment counts. */
export async function findReplies({ request, owner, repo }: Api, number: number, key: string): Promise<number[]> {
  const found: number[] = [];
  for (let page = 1; page <= MOST_PAGES; page++) {
    const query = { owner, repo, issue_number: number, per_page: PAGE, page };
    // Failing to look must not keep a person from being answered.
    const { data, headers } = await request('GET /repos/{owner}/{repo}/issues/{issue_number}/comments', query).catch(
      () => ({ data: [], headers: { link: undefined } }),
    );
    const ours = data.filter(({ user, body }) => user?.type === 'Bot' && body?.endsWith(markerOf(key)));
    found.push(...ours.map(({ id }) => Number(id)));
    if (!headers.link?.includes('rel="next"')) break;
  }
  return found;
}

/** Leaves one comment for a request, however often and to however many copies it was delivered. */
export async function replyOnce(api: Api, { number, key, text }: Reply): Promise<void> {
  if (number === undefined) return;
  const { request, owner, repo } = api;
  const comment = { owner, repo, issue_number: number, body: `${text.source}\n\n${markerOf(key)}`, ...ONCE };
  for (let attempt = 1; (await findReplies(api, number, key)).length === 0; attempt++) {
    try {
      await request('POST /repos/{owner}/{repo}/issues/{issue_number}/comments', comment);
      break;
    } catch (error) {
      if (attempt === ATTEMPTS || !mayHaveHappened(error)) throw error;
    }
  }
  // Two copies can both find nothing and both write. Each then removes all but the first.
  for (const id of (await findReplies(api, number, key)).slice(1)) {
    const route = 'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}';
    await request(route, { owner, repo, comment_id: id }).catch(() => undefined);
  }
}
