import { InputError, messageOf, OutsideError } from '../../errors.ts';
import { reasonOf, statusOf } from '../../triggers/api.ts';
import { type Client, connect, type Log, type Site } from './client.ts';

export const WORKFLOW_LOGIN = 'github-actions[bot]';

/** Who writes branches and opens pull requests: the holder of `github-token`, or a GitHub App. */
export interface Pusher {
  login: string;
  token(): Promise<string>;
  /** Ends the tokens that were made for this job. */
  revoke(): Promise<void>;
}

export interface AppCredentials {
  id: string;
  privateKey: string;
}

const RENEW_BEFORE_MS = 5 * 60_000;
/** A token gets only these, and only where the App has them. */
const WANTED = ['contents', 'pull_requests', 'workflows'] as const;

export function tokenPusher(login: string, token: string): Pusher {
  return { login, token: () => Promise.resolve(token), revoke: () => Promise.resolve() };
}

/** Makes a token on first need, and another before its hour ends. `onToken` sees each one before it is used. */
export async function appPusher(
  site: Site,
  credentials: AppCredentials,
  onToken: (token: string) => void,
  log: Log,
): Promise<Pusher> {
  const { owner, repo } = site;
  const app = await connectAsApp(site, credentials, log);
  const { data: installation } = await app
    .request('GET /repos/{owner}/{repo}/installation', { owner, repo })
    .catch((error: unknown) => {
      if (statusOf(error) === 404) throw new InputError(`Install the App ${credentials.id} on ${owner}/${repo}.`);
      if (statusOf(error) === 401) throw new InputError('GitHub refused "app-id" and "private-key". Check the pair.');
      throw new OutsideError(`Cannot look the App up: ${reasonOf(error)}.`);
    });
  const granted = WANTED.filter((name) => installation.permissions?.[name] === 'write');
  if (installation.permissions && !granted.includes('contents')) {
    throw new InputError('The App cannot push. Give it the permission "Contents: read and write", or drop "app-id".');
  }

  const made: string[] = [];
  const mint = async (): Promise<{ token: string; expires_at: string }> => {
    const { data } = await app.request('POST /app/installations/{installation_id}/access_tokens', {
      installation_id: installation.id,
      repositories: [repo],
      ...(granted.length > 0 && { permissions: Object.fromEntries(granted.map((name) => [name, 'write'])) }),
    });
    onToken(data.token);
    made.push(data.token);
    return data;
  };
  let current: Awaited<ReturnType<typeof mint>> | undefined;
  return {
    login: `${installation.app_slug ?? 'slicewright'}[bot]`,
    async token() {
      if (!current || Date.parse(current.expires_at) - Date.now() < RENEW_BEFORE_MS) {
        current = await mint().catch((error: unknown) => {
          throw new OutsideError(`Cannot get a token for the App: ${reasonOf(error)}.`);
        });
      }
      return current.token;
    },
    async revoke() {
      const clients = made.splice(0).map((token) => connect(site, () => Promise.resolve(`token ${token}`), log));
      // One that has run out answers 401, and any other runs out within the hour.
      await Promise.allSettled(clients.map(({ request }) => request('DELETE /installation/token')));
    },
  };
}

async function connectAsApp(site: Site, { id, privateKey }: AppCredentials, log: Log): Promise<Client> {
  const { createAppAuth } = await import('@octokit/auth-app');
  const sign = async (): Promise<string> => {
    const { token } = await createAppAuth({ appId: id, privateKey })({ type: 'app' });
    return `bearer ${token}`;
  };
  await sign().catch((error: unknown) => {
    throw new InputError(`The input "private-key" is no key (${messageOf(error)}). Give the App's whole .pem file.`);
  });
  return connect(site, sign, log);
}
