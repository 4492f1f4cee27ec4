// GitHub never sends a failed delivery again by itself. Its own log of deliveries is all the state that this needs.
import type { ProbotOctokit } from 'probot';
import { EVENTS } from './index.ts';
import { STILL_WORKING } from './server.ts';

export const SWEEP_MS = 10 * 60_000;
const MOST_PAGES = 30;
const PROMPT_ATTEMPTS = 3;

interface Attempt {
  id: number | bigint;
  guid: string;
  delivered_at: string;
  status_code: number;
  event?: string;
  action?: string | null;
}

/** Asks again for each delivery that no copy of the App confirmed. Gives how many GitHub agreed to send. */
export async function redeliver(octokit: ProbotOctokit): Promise<number> {
  const byDelivery = new Map<string, Attempt[]>();
  let pages = 0;
  for await (const { data } of octokit.paginate.iterator('GET /app/hook/deliveries', { per_page: 100 })) {
    for (const attempt of data.filter(isRouted)) {
      byDelivery.set(attempt.guid, [...(byDelivery.get(attempt.guid) ?? []), attempt]);
    }
    if (++pages === MOST_PAGES) break;
  }

  let asked = 0;
  // The log is newest first, and commands should start in the order that they were given.
  for (const attempts of [...byDelivery.values()].reverse()) {
    const [latest] = attempts;
    if (!latest || attempts.some(isConfirmed) || !isDue(latest, attempts.length)) continue;
    // One that is too old to send again must not hold up the rest.
    const sent = await octokit.request(`POST /app/hook/deliveries/${latest.id}/attempts`).catch(() => undefined);
    if (sent) asked++;
  }
  return asked;
}

function isRouted({ event = '', action }: Attempt): boolean {
  return EVENTS.some((route) => (action ? route === `${event}.${action}` : route.startsWith(event)));
}

function isConfirmed({ status_code: status }: Attempt): boolean {
  return status >= 200 && status < 300 && status !== STILL_WORKING;
}

/** After the first few attempts, the gap doubles each time. */
function isDue(latest: Attempt, attempts: number): boolean {
  if (attempts < PROMPT_ATTEMPTS) return true;
  return Date.now() - Date.parse(latest.delivered_at) >= SWEEP_MS * 2 ** (attempts - PROMPT_ATTEMPTS);
}
