import { OutsideError } from '../errors.ts';
import { type Api, holderOf, mayHaveHappened, ONCE, reasonOf, statusOf } from './api.ts';
import { MARKER } from './command.ts';
import { isBot } from './payload.ts';
import type { Reply } from './request.ts';

const PAGE = 100;
const MOST_PAGES = 30;
const ATTEMPTS = 3;

const markerOf = (key: string): string => `${MARKER} reply ${key} -->`;

/** The ids of our replies to a request, oldest first. */
export function findReplies(api: Api, number: number, key: string): Promise<number[]> {
  return findOurs(api, number, (body) => body.trimEnd().endsWith(markerOf(key)));
}

/** Whether a request has a reply or a report. */
export async function isAnswered(api: Api, number: number, key: string): Promise<boolean> {
  const markers = [markerOf(key), `${MARKER} report ${key} `];
  return (await findOurs(api, number, (body) => markers.some((marker) => body.includes(marker)))).length > 0;
}

/** Anyone can paste a marker, so a comment counts only if a bot wrote it, or the person whose token we hold. */
async function findOurs(api: Api, number: number, isMarked: (body: string) => boolean): Promise<number[]> {
  const { request, owner, repo } = api;
  const found: number[] = [];
  let holder: Promise<string | undefined> | undefined;
  for (let page = 1; page <= MOST_PAGES; page++) {
    const query = { owner, repo, issue_number: number, per_page: PAGE, page };
    // Failing to look must not keep a person from being answered.
    const listed = await request('GET /repos/{owner}/{repo}/issues/{issue_number}/comments', query).catch(
      () => undefined,
    );
    if (!Array.isArray(listed?.data)) break;
    for (const { id, user, body } of listed.data) {
      if (!user || !isMarked(body ?? '')) continue;
      if (isBot(user) || user.login === (await (holder ??= holderOf(api)))) found.push(Number(id));
    }
    if (!listed.headers.link?.includes('rel="next"')) break;
  }
  return found;
}

export function cannotComment(number: number, error: unknown): OutsideError {
  const fix =
    ' The token needs "issues: write" and "pull-requests: write".' +
    " A label on a fork's pull request starts a workflow with neither, so ask with a comment there.";
  return new OutsideError(`Cannot comment on #${number}: ${reasonOf(error)}.${statusOf(error) === 403 ? fix : ''}`);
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
      if (attempt === ATTEMPTS || !mayHaveHappened(error)) throw cannotComment(number, error);
    }
  }
  // Two copies can both find nothing and both write. Each then removes all but the first.
  for (const id of (await findReplies(api, number, key)).slice(1)) {
    const route = 'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}';
    await request(route, { owner, repo, comment_id: id }).catch(() => undefined);
  }
}
