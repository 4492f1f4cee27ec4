// What a sandboxed command sees of the machine, apart from the repository.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import type { Environment } from '../git.ts';
import { STORES, TOOLCHAINS } from './home.ts';

/** Sockets, Docker's among them, and other programs' temporary files. */
const SHARED_FOLDERS = ['/tmp', '/var/tmp', '/run', '/var/run', '/var/snap/lxd', '/etc/ssh', '/etc/ssl/private'];

/** Logins that sit inside a folder that commands may read, or outside the home's dot files. */
const LOGINS_IN_HOME = [
  ...['.cargo/credentials', '.cargo/credentials.toml', '.gem/credentials', '.nuget/NuGet'],
  ...['.m2/settings.xml', '.m2/settings-security.xml', 'runners', 'actions-runner/cached', 'snap'],
];
const RUNNER_LOGINS = ['.credentials', '.credentials_rsaparams', '.runner', '.env', '_diag'];

/** Variables that name a runner's command file, a credential or a socket. */
const NAMES_PRIVATE_PATH =
  /^(?:GITHUB_(?:ENV|PATH|OUTPUT|STATE|STEP_SUMMARY|EVENT_PATH)|SSH_AUTH_SOCK|KUBECONFIG|GNUPGHOME|NETRC|XDG_(?:RUNTIME_DIR|CONFIG_HOME)|DOCKER_(?:HOST|CONFIG)|NPM_CONFIG_USERCONFIG|\w*(?:CREDENTIALS|(?:TOKEN|KEY|CREDENTIALS)_(?:FILE|PATH)))$/i;

const NAMES_NEEDED_PATH =
  /^(?:SSL_CERT_(?:FILE|DIR)|NODE_EXTRA_CA_CERTS|\w+_CA_BUNDLE|NPM_CONFIG_CAFILE|VIRTUAL_ENV)$/i;

const isWithin = (folder: string, path: string): boolean => path === folder || path.startsWith(`${folder}/`);

function realPaths(paths: readonly (string | undefined)[]): string[] {
  const present = paths.filter((path): path is string => !!path && isAbsolute(path) && existsSync(path));
  return [...new Set(present.map((path) => realpathSync(path)))].filter((path) => !/^\/(?:dev|proc|$)/.test(path));
}

/** Bubblewrap's arguments for a read-only system without its secrets. `empty` is an empty file. */
export function systemMounts(env: Environment, empty: string): string[] {
  const mounts = ['--ro-bind', '/', '/', '--dev', '/dev', '--proc', '/proc'];
  // From the outside in, so that the rule for the longer path wins.
  const rules = [...visibility(env)].sort(([a], [b]) => a.length - b.length);
  for (const [path, isShown] of rules) {
    const wasShown = rules.findLast(([outer]) => outer !== path && isWithin(outer, path))?.[1] ?? true;
    if (isShown === wasShown) continue;
    if (isShown) mounts.push('--ro-bind', path, path);
    else mounts.push(...(statSync(path).isDirectory() ? ['--tmpfs', path] : ['--ro-bind', empty, path]));
  }
  return mounts;
}

/** Whether each path that needs a rule is shown or hidden. */
function visibility(env: Environment): Map<string, boolean> {
  const homes = realPaths([env.HOME, homedir()]);
  const inHomes = (entries: readonly string[]): string[] => homes.flatMap((h) => entries.map((e) => join(h, e)));
  const named = (names: RegExp): (string | undefined)[] =>
    Object.entries(env).map(([name, value]) => (names.test(name) ? value?.replace(/^unix:\/\//, '') : undefined));
  const shared = realPaths([...SHARED_FOLDERS, tmpdir(), env.RUNNER_TEMP]);
  const dotFiles = homes.flatMap((home) => readdirSync(home).flatMap((n) => (n.startsWith('.') ? join(home, n) : [])));

  // A program in `x/bin` needs the rest of `x`, unless `x` holds much else, as ~/.local and /tmp do.
  const crowded = new Set([...shared, ...homes, ...inHomes(['.local', '.config', '.docker'])]);
  const programs = realPaths(env.PATH?.split(delimiter) ?? [])
    .map((folder) => (/^\.?bin$/.test(basename(folder)) && !crowded.has(dirname(folder)) ? dirname(folder) : folder))
    .filter((folder) => !crowded.has(folder));
  const needed = [...programs, ...inHomes([...TOOLCHAINS, ...STORES]), ...named(NAMES_NEEDED_PATH), '/etc/resolv.conf'];

  const runner = env.RUNNER_TEMP ? RUNNER_LOGINS.map((name) => join(env.RUNNER_TEMP!, '../..', name)) : [];
  const logins = [...inHomes(LOGINS_IN_HOME), ...runner, ...named(NAMES_PRIVATE_PATH), '/etc/shadow'];
  const rule = (paths: readonly (string | undefined)[], isShown: boolean): [string, boolean][] =>
    realPaths(paths).map((path) => [path, isShown]);
  return new Map([...rule([...shared, ...dotFiles], false), ...rule(needed, true), ...rule(logins, false)]);
}
