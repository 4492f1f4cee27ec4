import { code, type Markdown, md } from '../markdown/write.ts';
import { type Api, statusOf } from './api.ts';

/** A refusal with no `text` gets no reply: its sender is no user, and an agent might answer back. */
export type Verdict = { allowed: true } | { allowed: false; text?: Markdown };

/** Only write access allows a request, and any doubt refuses it. `author_association` proves nothing. */
export async function authorize({ request, owner, repo }: Api, username: string): Promise<Verdict> {
  try {
    const route = 'GET /repos/{owner}/{repo}/collaborators/{username}/permission';
    const { data } = await request(route, { owner, repo, username });
    if (['admin', 'maintain', 'write'].includes(data.permission)) return { allowed: true };
    const text = md`Nothing was run: a job needs write access to this repository, which ${code(username)} does not have. A maintainer can ask for it.`;
    return { allowed: false, text };
  } catch (error) {
    if (statusOf(error) === 404) return { allowed: false };
    const text = md`Nothing was run: GitHub did not say whether ${code(username)} has write access (status ${statusOf(error) ?? 'unknown'}). Ask again in a moment.`;
    return { allowed: false, text };
  }
}
