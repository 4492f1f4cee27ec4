// The adapter against the real SDK, for the failures that the SDK reports in ways of its own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { configSchema } from '../../src/config/schema.ts';
import { anthropicModel, type ModelAccess } from '../../src/worker/anthropic.ts';
import { Budget } from '../../src/worker/budget.ts';
import type { Reply } from '../support/model.ts';
import { DUMMY_KEY, scriptedModel } from '../support/scratch.ts';

const federation = { ruleId: 'rule', organizationId: 'org', identityToken: () => Promise.resolve('dummy-identity') };
const UNAUTHORIZED = { error: { status: 401, type: 'authentication_error' } };

function ask(access: Partial<ModelAccess>) {
  const ignore = () => undefined;
  return anthropicModel({ keyAdvice: 'Set the key.', ...access }).send(
    { model: 'claude-opus-5-5', max_tokens: 16, messages: [{ role: 'user', content: 'Hello' }] },
    { signal: new AbortController().signal, onStart: ignore, onUsage: ignore, onRetry: ignore },
  );
}

/** The token exchange, in front of the model. It first answers with each of `statuses`. */
async function frontDoor(replies: Reply[], statuses: number[] = []) {
  const model = await scriptedModel(() => replies.shift() ?? { text: 'Hello' });
  const paths: string[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    paths.push(request.url);
    if (request.url.endsWith('/oauth/token')) {
      const token = { access_token: `dummy-access-${paths.length}`, token_type: 'Bearer', expires_in: 3600 };
      return response.writeHead(statuses.shift() ?? 200).end(JSON.stringify(token));
    }
    const headers = { authorization: request.headers.authorization };
    const reply = await fetch(model.url + request.url, { method: 'POST', body, headers });
    response.writeHead(reply.status, { 'content-type': reply.headers.get('content-type') }).end(await reply.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { baseUrl: `http://127.0.0.1:${server.address().port}/`, paths };
}

describe('with no stored key', () => {
  const [EXCHANGE, MESSAGES] = ['/v1/oauth/token', '/v1/messages'];

  test('a refused exchange stops at once and names the rule', async () => {
    const { baseUrl, paths } = await frontDoor([], [401]);
    await expect(ask({ baseUrl, federation })).rejects.toThrow('that the rule matches this workflow');
    expect(paths).toEqual([EXCHANGE]);
  });

  test('an exchange that is down is tried again', async () => {
    const { baseUrl, paths } = await frontDoor([], [503]);
    expect(await ask({ baseUrl, federation })).toMatchObject({ stop_reason: 'end_turn' });
    expect(paths).toEqual([EXCHANGE, EXCHANGE, MESSAGES]);
  });

  test('a token that is no longer taken is renewed', async () => {
    const { baseUrl, paths } = await frontDoor([UNAUTHORIZED]);
    expect(await ask({ baseUrl, federation })).toMatchObject({ stop_reason: 'end_turn' });
    expect(paths).toEqual([EXCHANGE, MESSAGES, EXCHANGE, MESSAGES]);
  });

  test('a new token that is refused too ends it', async () => {
    const { baseUrl } = await frontDoor([UNAUTHORIZED, UNAUTHORIZED]);
    await expect(ask({ baseUrl, federation })).rejects.toThrow('refused the token');
  });
});

test('a key with a line break is refused before any call', async () => {
  const { baseUrl, paths } = await frontDoor([]);
  await expect(ask({ baseUrl, apiKey: 'dummy\nkey' })).rejects.toThrow(/line break.*Set the key/);
  expect(paths).toEqual([]);
});

test.each(['request_json_values_limit_exceeded', 'document_text_limit_exceeded'])(
  '%s ends one conversation, and not the job',
  async (code) => {
    const error = { status: 400, type: 'invalid_request_error', code };
    const { url } = await scriptedModel(() => ({ error }));
    expect(await ask({ baseUrl: url, apiKey: DUMMY_KEY })).toBe('too-long');
  },
);

test('older models that are still served have their own price', () => {
  const budget = new Budget(configSchema.parse({}));
  for (const model of ['claude-opus-4-8', 'claude-sonnet-4-6']) budget.record(model, { input_tokens: 1e6 });
  expect([budget.usage.costUsd, [...budget.unpriced]]).toEqual([8, []]);
});
