// GitHub's manifest flow, as a command of its own: the App's server never runs without credentials.
import { randomUUID } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { Octokit } from '@octokit/rest';
import { parse } from 'yaml';
import { InputError, messageOf, OutsideError } from '../src/errors.ts';
import manifestText from './app.yml';
import { listen } from './server.ts';

export const ENV_FILE = '.env';

interface Registration {
  /** Where GitHub will reach the App. */
  url: string;
  org?: string;
  port: number;
}

export async function register(env: NodeJS.ProcessEnv, { url, org, port }: Registration): Promise<void> {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new InputError(`"${url}" is not a URL. Give the App's public address, as in https://bot.example.com.`);
  }
  if (env.APP_ID) throw new InputError(`APP_ID is already set. Remove it, here and in ${ENV_FILE}, to register anew.`);
  const github = env.GHE_HOST ? `${env.GHE_PROTOCOL || 'https'}://${env.GHE_HOST}` : undefined;
  const form = `${github ?? 'https://github.com'}${org ? `/organizations/${encodeURIComponent(org)}` : ''}/settings/apps/new`;
  const hook = `${url.replace(/\/$/, '')}${env.WEBHOOK_PATH || '/api/github/webhooks'}`;

  // GitHub gives the key only once, so there must be somewhere to keep it before it is asked for.
  const file = await open(ENV_FILE, 'a', 0o600);
  try {
    await file.chmod(0o600);
    const code = await askGitHub(
      form,
      { ...(parse(manifestText) as object), url, hook_attributes: { url: hook } },
      port,
    );
    const page = await saveCredentials(file, code, github && `${github}/api/v3`);
    console.log(
      `Saved the credentials to ${ENV_FILE}. Run \`npm start\`, and install the App at ${page}/installations/new`,
    );
  } finally {
    await file.close();
  }
}

/** Sends the user's browser to GitHub with the manifest, and gives the code that it comes back with. */
async function askGitHub(form: string, manifest: object, port: number): Promise<string> {
  const state = randomUUID();
  const server = createServer();
  const here = await listen(server, { host: '127.0.0.1', port });
  const quoted = (text: string): string => text.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`);
  const page = `<!doctype html><meta charset="utf-8"><title>Register Slicewright</title>
<form method="post" action="${quoted(form)}?state=${state}">
<input type="hidden" name="manifest" value="${quoted(JSON.stringify({ ...manifest, redirect_url: `${here}/done` }))}">
<button>Register the App on GitHub</button></form>`;
  console.log(`Open ${here}/?state=${state}`);

  return new Promise((resolve) => {
    server.on('request', (request, response) => {
      const query = new URLSearchParams(request.url?.split('?')[1]);
      const code = query.get('code');
      if (query.get('state') !== state) return void response.writeHead(404).end('Open the link in the terminal.');
      if (!code) return void response.writeHead(200, { 'content-type': 'text/html' }).end(page);
      response.end('Go back to the terminal.', () => server.close().closeAllConnections());
      resolve(code);
    });
  });
}

/** Gives the App's page on GitHub. */
async function saveCredentials(file: FileHandle, code: string, baseUrl: string | undefined): Promise<string> {
  const { data } = await new Octokit({ baseUrl }).rest.apps.createFromManifest({ code }).catch((error: unknown) => {
    throw new OutsideError(
      `GitHub did not give the credentials: ${messageOf(error)}. Make them in the App's settings.`,
    );
  });
  await file.write(
    `\nAPP_ID=${data.id}\nWEBHOOK_SECRET=${data.webhook_secret ?? ''}\nPRIVATE_KEY="${data.pem.replaceAll('\n', '\\n')}"\n`,
  );
  return data.html_url;
}
