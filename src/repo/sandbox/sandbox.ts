import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Config } from '../../config/schema.ts';
import { OutsideError } from '../../errors.ts';
import { oneLine } from '../../text/cut.ts';
import type { Environment } from '../git.ts';
import type { Repo } from '../repo.ts';
import { commandEnvironment } from './environment.ts';
import { makeHome, SHARED_STORE, STORES, TOOLCHAINS } from './home.ts';
import { type ProcessResult, runProcess } from './process.ts';
import { dependencyMounts, gitMounts } from './repository.ts';
import { systemMounts } from './system.ts';

export interface Launch {
  line: string;
  /**
   * `setup` writes dependencies. `baseline` runs no model's code, so what it downloads to its home is kept too.
   * `look` sees only `view`, read-only and with no network.
   */
  kind: 'setup' | 'baseline' | 'suite' | 'look';
  /** The folders of installed dependencies, from the root. */
  dependencies: readonly string[];
  view?: string;
  seconds?: number;
  signal: AbortSignal;
  onStdout?: (chunk: Buffer) => void;
}

const ISOLATION = ['--unshare-all', '--die-with-parent', '--new-session', '--cap-drop', 'ALL'];

export const SANDBOX_ADVICE =
  'Install bubblewrap (apt-get install bubblewrap) and allow user namespaces (on Ubuntu: sysctl kernel.apparmor_restrict_unprivileged_userns=0)';

/** Why bubblewrap cannot be used here, or nothing when it can. */
export async function probeSandbox(env: Environment): Promise<string | undefined> {
  const argv = ['bwrap', ...ISOLATION, '--ro-bind', '/', '/', '--dev', '/dev', '--proc', '/proc', '/bin/sh', '-c', ':'];
  const options = { cwd: '/', env: { PATH: env.PATH }, seconds: 30, signal: new AbortController().signal };
  const { code, output } = await runProcess(argv, options);
  if (code === 0) return undefined;
  return code === 127 ? 'bubblewrap is not installed' : `bubblewrap failed its probe (${oneLine(output)})`;
}

/** Runs shell commands with a clean environment and a scratch home, under bubblewrap unless that is off or missing. */
export class Sandbox {
  /** Removed at the end of the job. */
  readonly scratch = realpathSync(mkdtempSync(join(tmpdir(), 'slicewright-')));
  readonly #setupHome = join(this.scratch, 'home');
  readonly #empty = join(this.scratch, 'empty');

  private constructor(
    private readonly repo: Repo,
    private readonly config: Config,
    private readonly env: Environment,
    /** Why commands run without bubblewrap, if they do. */
    readonly absence: string | undefined,
  ) {
    writeFileSync(this.#empty, '');
    // Set-up needs stores that it can write. Without one, the user's own are read.
    makeHome(this.#setupHome, env.HOME ?? homedir(), config.suite.setup ? TOOLCHAINS : [...TOOLCHAINS, ...STORES]);
    mkdirSync(join(this.#setupHome, SHARED_STORE));
  }

  static async open(repo: Repo, config: Config, env: Environment, fallback: 'required' | 'auto'): Promise<Sandbox> {
    const mode = config.sandbox.mode ?? fallback;
    const absence = mode === 'off' ? 'sandbox.mode is off' : await probeSandbox(env);
    if (absence && mode === 'required') {
      throw new OutsideError(
        `The sandbox is required, but ${absence}. ${SANDBOX_ADVICE}, or set sandbox.mode to auto.`,
      );
    }
    return new Sandbox(repo, config, env, absence);
  }

  async run(launch: Launch): Promise<ProcessResult> {
    const { root } = this.repo;
    const { suite } = this.config;
    const own = mkdtempSync(join(this.scratch, 'r'));
    const home = keepsHome(launch) ? this.#setupHome : join(own, 'home');
    const temp = join(own, 'tmp');
    try {
      mkdirSync(temp);
      if (!keepsHome(launch)) makeHome(home, this.#setupHome, [...TOOLCHAINS, ...STORES, SHARED_STORE]);
      const shell = ['/bin/sh', '-c', launch.line];
      return await runProcess(this.absence ? shell : ['bwrap', ...this.#arguments(launch, own), '--', ...shell], {
        ...launch,
        cwd: root,
        env: commandEnvironment(this.env, launch.kind === 'look' ? [] : suite.env, { root, home, temp }),
        seconds: launch.seconds ?? suite['timeout-seconds'],
      });
    } finally {
      await removeFolder(own);
    }
  }

  close(): Promise<void> {
    return removeFolder(this.scratch);
  }

  #arguments(launch: Launch, own: string): string[] {
    const { repo, config } = this;
    const { root } = repo;
    const { kind, view } = launch;
    const bind = (flag: string, paths: readonly string[]): string[] => paths.flatMap((path) => [flag, path, path]);
    const opened = (paths: readonly string[]): string[] =>
      paths.map((path) => resolve(root, path.replace(/^~(?=\/|$)/, this.env.HOME ?? homedir())));
    const writable = view ? [] : [join(this.#setupHome, SHARED_STORE), ...opened(config.sandbox.write)];
    return [
      ...ISOLATION,
      ...(kind === 'setup' || (!view && config.sandbox.network) ? ['--share-net'] : []),
      ...systemMounts(this.env, this.#empty),
      ...bind('--ro-bind-try', opened(config.sandbox.read)),
      ...bind(keepsHome(launch) ? '--bind' : '--ro-bind', [this.#setupHome]),
      ...['--bind', own, own, '--bind', view ?? root, root],
      ...(kind === 'setup' ? [] : dependencyMounts(root, launch.dependencies, view !== undefined)),
      ...bind('--bind-try', writable),
      ...(view ? ['--remount-ro', root] : gitMounts(repo, this.scratch)),
      // A linked worktree keeps its objects, hidden files among them, outside the root.
      ...(view && repo.commonDir !== join(root, '.git') ? ['--tmpfs', repo.commonDir] : []),
      ...['--chdir', root],
    ];
  }
}

const keepsHome = ({ kind }: Launch): boolean => kind === 'setup' || kind === 'baseline';

/** A command can leave a folder that we may not enter. That is no reason to fail its job. */
const removeFolder = (path: string): Promise<void> => rm(path, { recursive: true, force: true }).catch(() => undefined);
