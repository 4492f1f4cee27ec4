import { setTimeout as sleep } from 'node:timers/promises';
import { retry } from '@octokit/plugin-retry';
import { Octokit } from '@octokit/rest';
import type { Api } from '../../triggers/api.ts';

/** One repository on one server. No host is hard-coded, so Enterprise Server works like github.com. */
export interface Site {
  serverUrl: string;
  apiUrl: string;
  graphqlUrl: string;
  owner: string;
  repo: string;
}

export interface Client extends Api {
  paginate: Octokit['paginate'];
}

export type Log = (line: string) => void;

/** Later versions drop fields of a pull request. */
export const API_VERSION = '2022-11-28';
const TIMEOUT_MS = 60_000;
const MOST_WAITS = 5;
const UNTOLD_WAIT_SECONDS = 60;
export const NEVER_RETRIED = [400, 401, 403, 404, 405, 409, 410, 422, 429, 451];

/** A client that retries server errors and waits out rate limits. `authorization` is asked before every request. */
export function connect(site: Site, authorization: () => Promise<string>, log: Log): Client {
  // The throttling plugin would space writes by up to 3 s, and a cancelled run has only 7 s for its last ones.
  const patientFetch = async (url: string, init: RequestInit): Promise<Response> => {
    for (let waits = 0; ; waits++) {
      const headers = new Headers(init.headers);
      headers.set('authorization', await authorization());
      headers.set('x-github-api-version', API_VERSION);
      const response = await fetch(url, { ...init, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
      const seconds = await secondsToWait(response, waits);
      if (seconds === undefined || waits === MOST_WAITS) return response;
      log(`GitHub's rate limit is reached. Waiting ${Math.ceil(seconds)} s.`);
      await sleep(seconds * 1000);
    }
  };
  const quiet = (): void => undefined;
  const { request, paginate } = new (Octokit.plugin(retry))({
    baseUrl: site.apiUrl,
    userAgent: 'slicewright',
    request: { fetch: patientFetch },
    retry: { doNotRetry: NEVER_RETRIED },
    log: { debug: quiet, info: quiet, warn: quiet, error: quiet },
  });
  return { request, paginate, owner: site.owner, repo: site.repo };
}

/** How long GitHub asks us to wait, or nothing where the answer is not a rate limit, as with a missing permission. */
export async function secondsToWait(response: Response, earlierWaits: number): Promise<number | undefined> {
  const { status, headers } = response;
  if (status !== 403 && status !== 429) return undefined;
  const told = Number.parseFloat(headers.get('retry-after') ?? '');
  if (told >= 0) return told;
  const reset = Number.parseFloat(headers.get('x-ratelimit-reset') ?? '');
  if (headers.get('x-ratelimit-remaining') === '0' && reset > 0) return Math.max(0, reset - Date.now() / 1000) + 1;
  const isLimit = status === 429 || /rate limit/i.test(await response.clone().text());
  return isLimit ? UNTOLD_WAIT_SECONDS * 2 ** earlierWaits : undefined;
}
