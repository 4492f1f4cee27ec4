import { once } from 'node:events';
import { createProbot, type Probot, ProbotOctokit } from 'probot';
import { InputError, messageOf } from '../src/errors.ts';
import { NEVER_RETRIED } from '../src/hosts/github/client.ts';
import { cancelOnSignals } from '../src/signals.ts';
import { count } from '../src/text/words.ts';
import { slicewright } from './index.ts';
import { patientFetch } from './patient-fetch.ts';
import { redeliver, SWEEP_MS } from './redeliver.ts';
import { type Address, serve } from './server.ts';

const REGISTER = 'To create an App and its credentials, run `npm run register -- https://WHERE-IT-WILL-RUN`.';

/** Serves the App until a signal stops it. */
export async function start(env: NodeJS.ProcessEnv, address: Address): Promise<void> {
  const stop = cancelOnSignals();
  const stopped = once(stop, 'abort');
  const probot = await openProbot(env);
  await probot.load(slicewright);
  const server = await serve(probot, address);
  probot.log.info(`Listening on ${server.url}`);

  const sweep = async (): Promise<void> => {
    try {
      const asked = await redeliver(await probot.auth());
      if (asked) probot.log.info(`Asked GitHub again for ${count(asked, 'delivery', 'deliveries')}.`);
    } catch (error) {
      probot.log.warn(`Could not look for failed deliveries: ${messageOf(error)}`);
    }
    setTimeout(() => void sweep(), SWEEP_MS).unref();
  };
  void sweep();

  await stopped;
  probot.log.info('Finishing the deliveries in hand.');
  await server.close();
}

async function openProbot(env: NodeJS.ProcessEnv): Promise<Probot> {
  // Without a secret Probot falls back on this word, and anyone could sign a command with it.
  if (['', 'development'].includes(env.WEBHOOK_SECRET?.trim() ?? '')) {
    throw new InputError(
      `Set WEBHOOK_SECRET to the App's own webhook secret, or anyone could forge a command. ${REGISTER}`,
    );
  }
  if (!/^[1-9]\d*$/.test(env.APP_ID?.trim() ?? '')) throw new InputError(`Set APP_ID to the App's number. ${REGISTER}`);

  const Octokit = ProbotOctokit.defaults((options: object) => {
    return { ...options, throttle: { enabled: false }, retry: { retries: 2, doNotRetry: NEVER_RETRIED } };
  });
  try {
    const probot: Probot = createProbot({
      env: { LOG_LEVEL: 'info', LOG_FORMAT: env.NODE_ENV === 'production' ? 'json' : 'pretty', ...env },
      // Redis would only share the throttle, and Probot downloads its client at run time.
      overrides: { Octokit, redisConfig: undefined, request: { fetch: patientFetch((line) => probot.log.warn(line)) } },
    });
    // Signs a token, with no call, so that a damaged key shows now and not at the first command.
    await (await probot.auth()).auth({ type: 'app' });
    return probot;
  } catch (error) {
    const fix = "Set PRIVATE_KEY to the text of the App's .pem file, or PRIVATE_KEY_PATH to its path.";
    throw new InputError(`${messageOf(error)}. ${fix}`);
  }
}
