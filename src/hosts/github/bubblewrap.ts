import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { codeOf } from '../../errors.ts';
import type { Environment } from '../../repo/git.ts';
import type { Log } from './client.ts';

const TIMEOUT_MS = 180_000;
const PROBE = ['--unshare-all', '--ro-bind', '/', '/', 'true'];
const INSTALL = ['apt-get', 'install', '-y', '-qq', '--no-install-recommends', 'bubblewrap'];
/** Ubuntu keeps user namespaces from programs that have no AppArmor profile. */
const ALLOW_NAMESPACES = ['sysctl', '-w', 'kernel.apparmor_restrict_unprivileged_userns=0'];

/**
 * Makes bubblewrap work on a hosted runner, which is thrown away after the job. Anyone's own machine is left alone.
 * A failure is only logged: the checkout probes the sandbox itself, and refuses to go on without it.
 */
export async function setUpBubblewrap(env: Environment, log: Log, signal: AbortSignal): Promise<void> {
  if (env.RUNNER_ENVIRONMENT !== 'github-hosted' || process.platform !== 'linux') return;
  const faultOf = (command: string, args: string[]): Promise<Error | undefined> =>
    promisify(execFile)(command, args, { env: { PATH: env.PATH }, timeout: TIMEOUT_MS, signal }).then(
      () => undefined,
      (error: Error) => error,
    );
  const sudo = async (args: string[]): Promise<boolean> => {
    log(`Setting the sandbox up: sudo ${args.join(' ')}`);
    const fault = await faultOf('sudo', ['-n', ...args]);
    signal.throwIfAborted();
    if (fault) log(fault.message);
    return !fault;
  };

  let fault = await faultOf('bwrap', PROBE);
  if (codeOf(fault) === 'ENOENT') {
    // The image's package lists are usually fresh enough, and updating them is the slow part.
    if (!(await sudo(INSTALL))) {
      await sudo(['apt-get', 'update', '-qq']);
      await sudo(INSTALL);
    }
    fault = await faultOf('bwrap', PROBE);
  }
  if (fault && codeOf(fault) !== 'ENOENT') await sudo(ALLOW_NAMESPACES);
}
