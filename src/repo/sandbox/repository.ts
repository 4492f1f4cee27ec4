// What a sandboxed command sees of the repository.
import { existsSync, mkdirSync, readFileSync, realpathSync, rmdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DEPENDENCY_FOLDERS } from '../checkout/untracked.ts';
import type { Repo } from '../repo.ts';

/** Folders in node_modules that tools write to as they run. */
const TOOL_CACHES = ['.cache', '.vite', '.vite-temp', '.vitest', '.tmp'];

const bind = (flag: string, path: string): string[] => [flag, path, path];

/** Git's folders, read-only, with no login in the config and none of our own state. */
export function gitMounts(repo: Repo, scratch: string): string[] {
  const config = readFileSync(join(repo.commonDir, 'config'), 'utf8')
    .replace(/:\/\/[^\s/]*@/g, '://')
    .replace(/^\s*(?:extraheader|helper|\w*(?:password|token|pass))\s*=.*$/gim, '');
  writeFileSync(join(scratch, 'git-config'), config);
  return [
    ...[...new Set([repo.commonDir, join(repo.root, '.git')])].flatMap((path) => bind('--ro-bind-try', path)),
    ...['--ro-bind', join(scratch, 'git-config'), join(repo.commonDir, 'config')],
    ...['--tmpfs', join(repo.gitDir, 'slicewright')],
  ];
}

/**
 * Installed dependencies, read-only, with scratch space for the tools' caches. `folders` are those in the repository.
 * With `inView`, the sandbox holds a copy of the tracked files, where links to dependencies do not exist.
 */
export function dependencyMounts(root: string, folders: readonly string[], inView: boolean): string[] {
  const above: string[] = [];
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder)) {
    above.push(join(dirname(folder), 'node_modules'));
  }
  return [...above, ...folders.map((folder) => join(root, folder))].filter(existsSync).flatMap((path) => {
    const real = realpathSync(path);
    // A link may lead to dependencies elsewhere, and to nothing else.
    if (!DEPENDENCY_FOLDERS.has(basename(real))) return [];
    const places = new Set(inView && !above.includes(path) ? [real, path] : [real]);
    const caches =
      basename(real) === 'node_modules' ? TOOL_CACHES.filter((name) => ensureFolder(join(real, name))) : [];
    return [...places].flatMap((place) => [
      ...['--ro-bind', real, place],
      ...caches.flatMap((name) => ['--tmpfs', join(place, name)]),
    ]);
  });
}

function ensureFolder(path: string): boolean {
  try {
    mkdirSync(path, { recursive: true });
    return realpathSync(path) === path;
  } catch {
    return false;
  }
}

/** Removes the empty folders that stood for the caches. Those behind a link stay: another run may be using them. */
export function removeToolCaches(root: string, folders: readonly string[]): void {
  for (const cache of folders.flatMap((folder) => TOOL_CACHES.map((name) => join(root, folder, name)))) {
    try {
      if (realpathSync(cache) === cache) rmdirSync(cache);
    } catch {
      // It is missing, or it holds the user's own cache.
    }
  }
}
