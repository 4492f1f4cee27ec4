// Probot's own server takes a body of any size, waits nine seconds to answer and drops work in hand when it stops.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Probot } from 'probot';
import { InputError, messageOf } from '../src/errors.ts';

/** Received but not confirmed: such a delivery is asked for again, in case this copy dies or fails with it. */
export const STILL_WORKING = 202;

const LARGEST_BODY = 5 * 2 ** 20;
const ANSWER_MS = 750;
const DRAIN_MS = 25_000;
const HEALTH_PATHS = ['/healthz', '/health', '/ping'];

type Answer = [status: number, text: string];
type Event = Parameters<Probot['receive']>[0];

export interface Address {
  host: string;
  port: number;
}

/** Gives the URL that the server is at. */
export async function listen(server: Server, { host, port }: Address): Promise<string> {
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new InputError(`Cannot listen on ${host}:${port}: ${messageOf(error)}. Set HOST and PORT to a free address.`);
  });
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as { port: number }).port}`;
}

/** `close` takes no more deliveries, and lets those in hand finish. */
export async function serve(probot: Probot, address: Address): Promise<{ url: string; close(): Promise<void> }> {
  const inHand = new Set<Promise<Answer>>();

  async function route(request: IncomingMessage): Promise<Answer> {
    const [path = ''] = (request.url ?? '').split('?');
    if (HEALTH_PATHS.includes(path)) return [200, 'ok'];
    if (!server.listening) return [503, 'Shutting down.'];
    if (request.method !== 'POST' || bare(path) !== bare(probot.webhookPath)) return [404, 'Not found.'];
    const payload = await readBody(request);
    if (payload === undefined) return [413, 'The body is over 5 MiB.'];
    const { 'x-github-delivery': id, 'x-github-event': name, 'x-hub-signature-256': signature } = request.headers;
    if (!id || !name || typeof signature !== 'string') return [400, 'This is not a signed delivery from GitHub.'];
    if (!payload || !(await probot.webhooks.verify(payload, signature).catch(() => false))) {
      probot.log.warn('Refused a delivery. If it came from GitHub, WEBHOOK_SECRET is not the secret of the App.');
      return [400, 'The signature does not match.'];
    }

    const work = receive(probot, { id, name }, payload).finally(() => inHand.delete(work));
    inHand.add(work);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ANSWER_MS, [STILL_WORKING, 'Still working.']);
      void work.then(resolve).finally(() => clearTimeout(timer));
    });
  }

  const server = createServer({ requestTimeout: 30_000 }, (request, response) => {
    route(request).then(
      ([status, text]) => {
        if (!server.listening) response.setHeader('connection', 'close');
        response.writeHead(status, { 'content-type': 'text/plain' }).end(`${text}\n`);
      },
      () => response.destroy(),
    );
  });
  // Longer than a load balancer keeps an idle connection, so that it never sends a delivery down one that is closing.
  server.keepAliveTimeout = 65_000;

  async function close(): Promise<void> {
    const drained = once(server.close(), 'close').then(() => Promise.all(inHand));
    await Promise.race([drained, sleep(DRAIN_MS, undefined, { ref: false })]);
  }
  return { url: await listen(server, address), close };
}

const bare = (path: string): string => path.replace(/\/$/, '');

async function receive(probot: Probot, heading: object, body: string): Promise<Answer> {
  try {
    await probot.receive({ ...heading, payload: JSON.parse(body) as unknown } as Event);
    return [200, 'ok'];
  } catch (error) {
    // Probot has logged whatever a handler threw.
    if (error instanceof SyntaxError) return [400, "The body is not JSON. Set the webhook's content type to JSON."];
    return [500, 'Failed. It will be asked for again.'];
  }
}

/** Nothing for a body past the limit. The rest of one is let go by unread, so that its sender still gets the answer. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > LARGEST_BODY) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      if ((size += chunk.length) > LARGEST_BODY) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks).toString())).on('error', reject);
  });
}
