// Starts the built App as `npm start` does. It imports nothing of vitest, so the benchmark can use it too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const APP = fileURLToPath(new URL('../../dist/app.js', import.meta.url));

export function spawnApp(env: Record<string, string>, { args = [], flags = [], cwd = tmpdir() } = {}) {
  const child = spawn(process.execPath, [...flags, APP, ...args], {
    cwd,
    // Nothing listens on port 9, so an App that is given no stand-in can never reach the real GitHub.
    env: { HOST: '127.0.0.1', PORT: '0', LOG_FORMAT: 'json', GHE_HOST: '127.0.0.1:9', GHE_PROTOCOL: 'http', ...env },
    stdio: ['ignore', 'pipe', 'pipe', ...(flags.length ? ['ipc' as const] : [])],
  });
  let log = '';
  const exit = once(child, 'close').then(([code]) => code as number | null);
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.setEncoding('utf8').on('data', (text) => (log += text));

  /** The first match in the log, once there is one. */
  async function logged(pattern: RegExp) {
    const ended = exit.then(() => 'ended');
    while (!pattern.test(log)) {
      const next = await Promise.race([ended, once(child.stdout, 'data')]);
      if (next === 'ended' && !pattern.test(log)) throw new Error(`The App ended without logging ${pattern}:\n${log}`);
    }
    return pattern.exec(log);
  }
  return { child, exit, logged, log: () => log };
}

export async function startApp(...options: Parameters<typeof spawnApp>) {
  const app = spawnApp(...options);
  const [, url] = await app.logged(/Listening on (http:[^"\s]+)/);
  return { ...app, url };
}
