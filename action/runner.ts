// All that the Action takes from the runner and gives back: inputs, the event, the log, outputs and saved state.
import { appendFileSync, readFileSync } from 'node:fs';
import * as core from '@actions/core';
import { InputError, messageOf } from '../src/errors.ts';
import type { Site } from '../src/hosts/github/client.ts';
import type { AppCredentials } from '../src/hosts/github/pusher.ts';
import type { Text } from '../src/hosts/github/subject.ts';
import type { Environment } from '../src/repo/git.ts';
import { defuseLog } from '../src/text/defuse.ts';
import { Secrets } from '../src/text/secrets.ts';
import type { GitHubEvent } from '../src/triggers/event.ts';
import type { ModelAccess } from '../src/worker/anthropic.ts';

const { env } = process;
const OIDC_AUDIENCE = 'https://api.anthropic.com';
/** Inputs, saved state and the runner's own tokens. Not even `suite.env` can pass these on. */
const PRIVATE_VARIABLE = /^(?:INPUT_|STATE_|ACTIONS_)/;

export interface RunEvent extends GitHubEvent {
  payload: {
    action?: string;
    sender?: { login: string } | null;
    comment?: Text;
    label?: { name?: string };
    repository?: { default_branch?: string };
    issue?: Text;
    pull_request?: Text;
  };
}

export interface Inputs {
  token: string;
  app: AppCredentials | undefined;
  commitThroughApi: boolean;
  model: ModelAccess;
}

export const secrets = new Secrets();
for (const name of ['github-token', 'anthropic-api-key', 'private-key']) secrets.add(core.getInput(name));
for (const name of ['ANTHROPIC_API_KEY', 'GITHUB_TOKEN', 'ACTIONS_RUNTIME_TOKEN', 'ACTIONS_ID_TOKEN_REQUEST_TOKEN']) {
  secrets.add(env[name]);
}
secrets.addVariables({ gateway: core.getInput('anthropic-base-url') });

export const run = {
  id: env.GITHUB_RUN_ID,
  /** Someone pressed "Re-run", so a comment for this request is no sign of a duplicate. */
  isRepeat: Number(env.GITHUB_RUN_ATTEMPT) > 1,
  workspace: env.GITHUB_WORKSPACE || process.cwd(),
  temp: env.RUNNER_TEMP,
  env: Object.fromEntries(Object.entries(env).filter(([name]) => !PRIVATE_VARIABLE.test(name))) as Environment,
};

export function log(line: string): void {
  core.info(defuseLog(secrets.redact(line)));
}

export function logError(text: string): void {
  core.error(defuseLog(secrets.redact(text)));
}

/** For a secret that is made while we run. The runner already masks those that it handed over. */
export function hide(secret: string): void {
  secrets.add(secret);
  core.setSecret(secret);
}

function variable(name: string): string {
  const value = env[name];
  if (!value) throw new InputError(`${name} is not set. This is a GitHub Action; in a terminal, run slicewright.`);
  return value;
}

export function readRunEvent(): RunEvent {
  const [name, path] = [variable('GITHUB_EVENT_NAME'), variable('GITHUB_EVENT_PATH')];
  const inputs = { job: core.getInput('job'), number: core.getInput('number'), args: core.getInput('args') };
  try {
    const payload = (JSON.parse(readFileSync(path, 'utf8')) ?? {}) as RunEvent['payload'];
    const sender = env.GITHUB_ACTOR ? { login: env.GITHUB_ACTOR } : undefined;
    return { name, payload: { sender, ...payload }, id: run.id ?? String(Date.now()), inputs };
  } catch (error) {
    throw new InputError(`Cannot read the event in ${path}: ${messageOf(error)}.`);
  }
}

export function readSite(): Site {
  const [owner = '', repo = ''] = variable('GITHUB_REPOSITORY').split('/');
  const url = (name: string): string => variable(name).replace(/\/+$/, '');
  const apiUrl = url('GITHUB_API_URL');
  const graphqlUrl = env.GITHUB_GRAPHQL_URL || `${apiUrl.replace(/\/v3$/, '')}/graphql`;
  return { serverUrl: url('GITHUB_SERVER_URL'), apiUrl, graphqlUrl, owner, repo };
}

export function readToken(): string {
  const token = core.getInput('github-token') || env.GITHUB_TOKEN;
  if (!token)
    throw new InputError('The input "github-token" is blank. Leave it out, to use the workflow\'s own token.');
  return token;
}

export function readInputs(): Inputs {
  const [id, privateKey] = pair('app-id', 'private-key');
  const throughApi = core.getInput('commit-through-api').toLowerCase();
  if (!['', 'true', 'false'].includes(throughApi)) throw new InputError('Set "commit-through-api" to true or false.');
  return {
    token: readToken(),
    app: id ? { id, privateKey } : undefined,
    commitThroughApi: throughApi === 'true',
    model: {
      apiKey: core.getInput('anthropic-api-key') || env.ANTHROPIC_API_KEY?.trim(),
      baseUrl: core.getInput('anthropic-base-url') || env.ANTHROPIC_BASE_URL,
      federation: readFederation(),
      keyAdvice: 'Store a valid key as the repository secret ANTHROPIC_API_KEY, and pass it as "anthropic-api-key".',
    },
  };
}

function readFederation(): ModelAccess['federation'] {
  const [ruleId, organizationId] = pair('anthropic-federation-rule-id', 'anthropic-organization-id');
  if (!ruleId) return undefined;
  if (!env.ACTIONS_ID_TOKEN_REQUEST_URL) {
    throw new InputError('Model access with no stored key needs the workflow permission "id-token: write". Add it.');
  }
  return {
    ruleId,
    organizationId,
    serviceAccountId: core.getInput('anthropic-service-account-id') || undefined,
    workspaceId: core.getInput('anthropic-workspace-id') || undefined,
    identityToken: async () => {
      const token = await core.getIDToken(OIDC_AUDIENCE);
      secrets.add(token);
      return token;
    },
  };
}

function pair(first: string, second: string): [string, string] {
  const values: [string, string] = [core.getInput(first), core.getInput(second)];
  if (!values[0] === !values[1]) return values;
  const [given, blank] = values[0] ? [first, second] : [second, first];
  throw new InputError(`The input "${given}" needs "${blank}", which is blank. Check that its secret exists.`);
}

/** Writes one of the runner's files. A full disk must not keep the report from being posted. */
export function tryWriting(write: () => void): void {
  try {
    write();
  } catch (error) {
    log(`A file of the runner could not be written: ${messageOf(error)}`);
  }
}

export function writeSummary(markdown: string): void {
  const path = env.GITHUB_STEP_SUMMARY;
  if (path) tryWriting(() => appendFileSync(path, `${markdown}\n`));
}
