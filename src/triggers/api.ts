import type { Octokit } from '@octokit/rest';

/** One repository on GitHub, through the App's client or the Action's. */
export interface Api {
  request: Octokit['request'];
  owner: string;
  repo: string;
}

/** For a write that must not double: the retry plugin would send it again after a 502. */
export const ONCE = { request: { retries: 0 } };

/** The HTTP status of a failed call. */
export function statusOf(error: unknown): number | undefined {
  return (error as { status?: number } | undefined)?.status;
}

/** Whether GitHub may have done the write although the call failed, as with a 502 or a dropped connection. */
export function mayHaveHappened(error: unknown): boolean {
  return (statusOf(error) ?? 500) >= 500;
}

/** What GitHub said, less the link to its documentation that Octokit appends. */
export function reasonOf(error: unknown): string {
  return String((error as Error).message)
    .replace(/ - https?:\/\/\S+$/, '')
    .replace(/\.$/, '');
}

/** The login of the person whose token this is. An App's token and a workflow's belong to nobody. */
export async function holderOf({ request }: Api): Promise<string | undefined> {
  return (await request('GET /user', ONCE).catch(() => undefined))?.data.login;
}
