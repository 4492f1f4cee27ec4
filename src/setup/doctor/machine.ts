import type { Config } from '../../config/schema.ts';
import { InputError, messageOf } from '../../errors.ts';
import type { Environment } from '../../repo/git.ts';
import { probeSandbox, SANDBOX_ADVICE } from '../../repo/sandbox/sandbox.ts';
import type { Model } from '../../worker/model.ts';
import type { Check } from './check.ts';

const PROBE_MS = 60_000;

export async function checkSandbox({ sandbox }: Config, env: Environment): Promise<Check> {
  const name = 'sandbox';
  if (sandbox.mode === 'off') {
    const detail = 'sandbox.mode is off, so code that a model wrote runs with your rights.';
    return { name, status: 'warning', detail, fix: 'Remove sandbox.mode, unless this machine is a throw-away one.' };
  }
  const absence = await probeSandbox(env);
  if (!absence) return { name, status: 'ok', detail: 'bubblewrap works.' };
  const status = sandbox.mode === 'required' ? 'fault' : 'warning';
  return { name, status, detail: `There is no sandbox: ${absence}.`, fix: `${SANDBOX_ADVICE}.` };
}

/** Asks each configured model for a few tokens: the one probe that every gateway answers. */
export async function checkKey({ models }: Config, model: Model, cancel: AbortSignal): Promise<Check> {
  const name = 'key';
  const ids = [...new Set([models.default, models.light, models.review ?? models.default])];
  for (const id of ids) {
    try {
      await probe(model, id, cancel);
    } catch (error) {
      const fix = 'Check ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL if you use a gateway, and `models` in the config.';
      if (!(error instanceof InputError)) return { name, status: 'fault', detail: `${id}: ${messageOf(error)}`, fix };
      return { name, status: 'fault', detail: error.message.replace('This job needs', 'Most jobs need'), fix };
    }
  }
  return { name, status: 'ok', detail: `It works with ${ids.join(' and ')}.` };
}

async function probe(model: Model, id: string, cancel: AbortSignal): Promise<void> {
  const giveUp = new AbortController();
  await model.send(
    { model: id, max_tokens: 16, messages: [{ role: 'user', content: 'Reply with OK.' }] },
    {
      signal: AbortSignal.any([cancel, giveUp.signal, AbortSignal.timeout(PROBE_MS)]),
      onStart: () => undefined,
      onUsage: () => undefined,
      // A job would go on trying for minutes, but here a person is waiting.
      onRetry: (cause, seconds) => seconds > 1 && giveUp.abort(new Error(`the API did not answer (${cause})`)),
    },
  );
}
