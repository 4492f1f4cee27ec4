import { setTimeout as sleep } from 'node:timers/promises';
import type Anthropic from '@anthropic-ai/sdk';
import type { APIError } from '@anthropic-ai/sdk';
import type { WorkloadIdentityError } from '@anthropic-ai/sdk/lib/credentials/types';
import { InputError, messageOf, OutsideError } from '../errors.ts';
import type { CallHooks, Model, ModelReply, ModelRequest } from './model.ts';

export interface ModelAccess {
  apiKey?: string;
  baseUrl?: string;
  /** Workload identity federation, in place of a stored key. `identityToken` must give a new token each time. */
  federation?: {
    ruleId: string;
    organizationId: string;
    serviceAccountId?: string;
    workspaceId?: string;
    identityToken: () => Promise<string>;
  };
  /** How to supply a key at this door, for the error that says it is missing or wrong. */
  keyAdvice: string;
}

const ATTEMPTS = 8;
const LONGEST_BACKOFF_SECONDS = 30;
const PASSING_TYPES = ['overloaded_error', 'rate_limit_error', 'api_error', 'timeout_error'];
const TOO_LONG = /too.long|context.(?:window|length)|(?:json_values|document_text)_limit_exceeded/i;
const FEDERATION_ADVICE =
  "Check the federation rule's id, the organization's, and that the rule matches this workflow.";

/** The Messages API. The SDK loads on the first call, so a job that needs no model needs no key either. */
export function anthropicModel(access: ModelAccess): Model {
  let connecting: Promise<Anthropic> | undefined;
  return {
    async send(request, hooks) {
      const client = await (connecting ??= connect(access));
      const sdk = await import('@anthropic-ai/sdk');
      // After a 401 the SDK drops a federated token, so one more attempt goes with a new one.
      let mayRenew = !access.apiKey;
      for (let attempt = 1; ; attempt++) {
        try {
          return await streamOnce(client, request, hooks);
        } catch (error) {
          hooks.signal.throwIfAborted();
          const refusal = error instanceof sdk.APIError ? (error as APIError) : undefined;
          if (refusal && isTooLong(refusal)) return 'too-long';
          if (error instanceof SyntaxError || (error as Error).cause instanceof SyntaxError) return 'unreadable';
          const cause = refusal?.apiMessage ?? messageOf(error);
          if (refusal?.status === 401 && mayRenew && attempt < ATTEMPTS) {
            mayRenew = false;
            continue;
          }
          if (isRefusedExchange(error)) {
            throw new OutsideError(`The model's API gave no token for this workflow. ${FEDERATION_ADVICE} ${cause}`);
          }
          const advice = refusal && !(error instanceof sdk.APIConnectionError) && lastingFault(refusal, access);
          if (advice) throw new OutsideError(`${advice} The API said: ${cause}`);
          if (attempt === ATTEMPTS) {
            throw new OutsideError(
              `The model at ${client.baseURL} failed ${ATTEMPTS} times (${cause}). Ask again later.`,
            );
          }
          const seconds = waitFor(refusal, attempt);
          hooks.onRetry(cause, seconds);
          await sleep(seconds * 1000, undefined, { signal: hooks.signal }).catch(() => hooks.signal.throwIfAborted());
        }
      }
    },
  };
}

async function connect({ apiKey, baseUrl, federation, keyAdvice }: ModelAccess): Promise<Anthropic> {
  if (!apiKey && !federation) throw new InputError(`This job needs the model, and there is no key. ${keyAdvice}`);
  if (apiKey && /[^ -~]/.test(apiKey.trim())) {
    throw new InputError(`The key holds a line break or a character that no key has. ${keyAdvice}`);
  }
  // The SDK's token exchange appends its path to this as it is.
  const baseURL = (baseUrl || 'https://api.anthropic.com').replace(/\/+$/, '');
  if (!/^https?:\/\/./i.test(baseURL) || !URL.canParse(baseURL)) {
    throw new InputError(`The model's base URL "${baseURL}" is not a URL. Give one that starts with https://.`);
  }
  const { default: Client } = await import('@anthropic-ai/sdk');
  // The SDK does not retry an error inside a stream, so all retries are ours.
  const common = { baseURL, maxRetries: 0, logLevel: 'off', openTelemetry: false } as const;
  if (apiKey || !federation) return new Client({ ...common, apiKey });
  if (!/^https:|^http:\/\/(?:localhost|127\.0\.0\.1|\[::1\])(?:[:/]|$)/i.test(baseURL)) {
    throw new InputError("An identity token is only sent over HTTPS. Start the model's base URL with https://.");
  }
  const { oidcFederationProvider } = await import('@anthropic-ai/sdk/lib/credentials/oidc-federation');
  const { ruleId: federationRuleId, identityToken: identityTokenProvider, ...ids } = federation;
  const credentials = oidcFederationProvider({ ...ids, federationRuleId, identityTokenProvider, baseURL, fetch });
  return new Client({ ...common, credentials });
}

async function streamOnce(client: Anthropic, request: ModelRequest, hooks: CallHooks): Promise<ModelReply> {
  let usage: Anthropic.Usage | undefined;
  const stream = client.messages.stream(request, { signal: hooks.signal }).on('streamEvent', (_event, snapshot) => {
    if (!usage) hooks.onStart();
    usage = snapshot.usage;
  });
  try {
    const reply = await stream.finalMessage();
    // The SDK parses a tool's input when it is first read. Reading it here brings any fault out now.
    return JSON.parse(JSON.stringify(reply, wellFormed)) as ModelReply;
  } finally {
    if (usage) hooks.onUsage(usage);
  }
}

/** A reply is sent back with the next request, and the API refuses one that holds half a surrogate pair. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.toWellFormed() : value;
}

function isTooLong({ status, errorCode, apiMessage }: APIError): boolean {
  return status === 413 || (status === 400 && TOO_LONG.test(`${errorCode} ${apiMessage}`));
}

function isPassing(status: number): boolean {
  return [408, 409, 429].includes(status) || status >= 500;
}

/** The exchange of an identity token fails with an error of its own, which is no `APIError`. */
function isRefusedExchange(error: unknown): boolean {
  const { name, statusCode } = error as WorkloadIdentityError;
  return name === 'WorkloadIdentityError' && statusCode !== null && !isPassing(statusCode);
}

/** What to tell the user about a failure that no retry will mend. */
function lastingFault({ status, type, errorCode, apiMessage, headers }: APIError, access: ModelAccess): string | false {
  const aboutMoney = /spend.limit|usage limit|credit balance|billing/i.test(`${errorCode} ${type} ${apiMessage}`);
  if (status === 402 || aboutMoney) return "The model account's spend limit is reached. Raise it, or add credit.";
  if (status === 401 || type === 'authentication_error') {
    return access.apiKey
      ? `The model's API refused the key. ${access.keyAdvice}`
      : `The model's API refused the token. ${FEDERATION_ADVICE}`;
  }
  if (status === 403) return 'The key may not use this model. Check its workspace, and `models` in the config.';
  if (status === 404) return 'The model was not found. Check `models` in the config, and the base URL.';
  const passing = status ? isPassing(status) : !type || PASSING_TYPES.includes(type);
  return (!passing || headers?.get('x-should-retry') === 'false') && "The model's API refused the request.";
}

function waitFor(error: APIError | undefined, attempt: number): number {
  const told = Number.parseFloat(error?.headers?.get('retry-after') ?? '');
  if (told >= 0) return Math.min(told, 3600);
  return Math.min(LONGEST_BACKOFF_SECONDS, 2 ** attempt / 4) * (1 - Math.random() / 4);
}
