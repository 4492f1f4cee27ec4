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

export const isWithin = (folder: string, path: string): boolean => path === folder || path.startsWith(`${folder}/`);

function realPaths(paths: readonly (string | undefined)[]): string[] {
  const present = paths.filter((path): path is string => !!path && isAbsolute(path) && existsSync(path));
  return [...new Set(present.map((path) => realpathSync(path)))].filter((path) => !/^\/(?:dev|proc|$)/.test(path));
}

/** Bubblewrap's arguments for a read-only system without its secrets. `empty` is an empty file. */
export function systemMounts(env: Environment, empty: string): string[] {
  const homes = realPaths([env.HOME, homedir()]);
  const inHomes = (entries: readonly string[]): string[] => homes.flatMap((h) => entries.map((e) => join(h, e)));
  const named = (names: RegExp): (string | undefined)[] =>
    Object.entries(env).map(([name, value]) => (names.test(name) ? value?.replace(/^unix:\/\//, '') : undefined));
  const dotFiles = homes.flatMap((home) => readdirSync(home).flatMap((n) => (n.startsWith('.') ? join(home, n) : [])));
  const hidden = realPaths([...SHARED_FOLDERS, tmpdir(), env.RUNNER_TEMP, ...dotFiles]);

  // A program in `x/bin` needs the rest of `x`, unless `x` holds much else, as ~/.local and /tmp do.
  const isShared = (folder: string): boolean =>
    [
      ...realPaths([...SHARED_FOLDERS, tmpdir(), env.RUNNER_TEMP]),
      ...homes,
      ...inHomes(['.local', '.config']),
    ].includes(folder);
  const programs = realPaths(env.PATH?.split(delimiter) ?? [])
    .map((folder) => (/^\.?bin$/.test(basename(folder)) && !isShared(dirname(folder)) ? dirname(folder) : folder))
    .filter((folder) => !isShared(folder));
  const shown = realPaths([
    ...programs,
    ...inHomes([...TOOLCHAINS, ...STORES]),
    ...named(NAMES_NEEDED_PATH),
    '/etc/resolv.conf',
  ]).filter((path) => hidden.some((folder) => isWithin(folder, path)));

  const runner = env.RUNNER_TEMP ? RUNNER_LOGINS.map((name) => join(env.RUNNER_TEMP!, '../..', name)) : [];
  const isVisible = (path: string): boolean =>
    shown.some((folder) => isWithin(folder, path)) || !hidden.some((folder) => isWithin(folder, path));
  const logins = realPaths([...inHomes(LOGINS_IN_HOME), ...runner, ...named(NAMES_PRIVATE_PATH), '/etc/shadow']);

  const masks = (paths: readonly string[]): string[] =>
    paths
      .filter((path) => !paths.some((other) => other !== path && isWithin(other, path)))
      .flatMap((path) => (statSync(path).isDirectory() ? ['--tmpfs', path] : ['--ro-bind', empty, path]));
  return [
    ...['--ro-bind', '/', '/', '--dev', '/dev', '--proc', '/proc'],
    ...masks(hidden),
    ...shown.flatMap((path) => ['--ro-bind', path, path]),
    ...masks(logins.filter(isVisible)),
  ];
}
