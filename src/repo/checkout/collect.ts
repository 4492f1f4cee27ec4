import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { standsIn } from './attic.ts';

const LARGEST_COLLECTION = 256 * 2 ** 20;

export interface Collection {
  files: { name: string; bytes: Buffer }[];
  /** The files were too large to read, and none is given. */
  tooLarge: boolean;
}

/** Reads those of the paths that are regular files written at `since` or later. Links are never followed. */
export function collectFiles(root: string, paths: readonly string[], since: number): Collection {
  const fresh = [...new Set(paths)]
    .sort()
    .filter((name) => standsIn(root, name))
    .map((name) => ({ name, stats: lstatSync(join(root, name)) }))
    .filter(({ stats }) => stats.isFile() && stats.ctimeMs >= since);
  const tooLarge = fresh.reduce((sum, { stats }) => sum + stats.size, 0) > LARGEST_COLLECTION;
  return {
    files: tooLarge ? [] : fresh.map(({ name }) => ({ name, bytes: readFileSync(join(root, name)) })),
    tooLarge,
  };
}

/** Whether a file was written after `since`. No program can set a file's change time back. */
export function isFresh(root: string, path: string, since: number): boolean {
  try {
    return lstatSync(join(root, path)).ctimeMs > since;
  } catch {
    return false;
  }
}
