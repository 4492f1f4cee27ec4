// Probot's own throttle spaces all writes a second apart and gives up at a secondary limit, so one busy installation
// would queue for minutes and still lose commands. This goes at full speed and waits exactly when GitHub says to.
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { API_VERSION, secondsToWait } from '../src/hosts/github/client.ts';

/** GitHub allows 100. */
const MOST_AT_ONCE = 40;
const MOST_WAITS = 5;
const TIMEOUT_MS = 30_000;
const LONGEST_WAIT_MS = 3_600_000;

export function patientFetch(warn: (line: string) => void): typeof fetch {
  const limit = pLimit(MOST_AT_ONCE);
  /** By credential, so that a limit holds back every call of one installation and none of another. */
  const pauses = new Map<string, Promise<void>>();

  return async (url, init) => {
    const headers = new Headers(init?.headers);
    headers.set('x-github-api-version', API_VERSION);
    const credential = headers.get('authorization') ?? '';
    const sendUnlessPaused = async (): Promise<Response | undefined> =>
      pauses.has(credential) ? undefined : fetch(url, { ...init, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });

    for (let waits = 0; ;) {
      await pauses.get(credential);
      const response = await limit(sendUnlessPaused);
      if (!response) continue;
      const seconds = await secondsToWait(response, waits);
      if (seconds === undefined) return response;
      await response.body?.cancel();
      // Not handed back as a 403, which would be taken for a missing permission.
      if (++waits > MOST_WAITS) throw new Error('GitHub is still limiting the rate of calls.');
      if (pauses.has(credential)) continue;
      warn(`GitHub is limiting the rate of calls. Waiting ${Math.ceil(seconds)} s.`);
      const pause = sleep(Math.min(seconds * 1000, LONGEST_WAIT_MS)).then(() => void pauses.delete(credential));
      pauses.set(credential, pause);
    }
  };
}
