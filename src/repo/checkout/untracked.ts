import {
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  type Stats,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Attic, standsIn } from './attic.ts';

export const DEPENDENCY_FOLDERS = new Set(['node_modules', '.venv', 'venv', 'vendor', '.bundle', 'bower_components']);

/** Past either limit, an untracked file or folder is not copied before each command. */
const MOST_FILES = 20_000;
const MOST_BYTES = 256 * 2 ** 20;

/** `opaque` is not looked into: dependencies, a nested repository, a socket, or something too large. */
export type Item =
  | { kind: 'folder' | 'opaque' }
  | { kind: 'link'; target: string }
  | { kind: 'file'; size: number; mtimeMs: number; ctimeMs: number };

/** Untracked and ignored paths, each folder before what it holds. */
export type Listing = Map<string, Item>;

/** Keeps the user's untracked files as they are, whatever a command does. */
export class Untracked {
  /** What is too large to be put back. */
  readonly unguarded = new Set<string>();
  readonly #copied = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly copies: string,
  ) {}

  /** Looks into the untracked files and folders that git names. After a command, give the listing from before it. */
  list(tops: readonly string[], before?: Listing): Listing {
    const listing: Listing = new Map();
    for (const top of tops) {
      const items = this.unguarded.has(top) ? undefined : this.#walk(top, before);
      if (!items) this.unguarded.add(top);
      for (const [path, item] of items ?? [[top, { kind: 'opaque' }] as const]) listing.set(path, item);
    }
    return listing;
  }

  /** Copies the files that have changed since they were last copied. */
  save(listing: Listing): void {
    mkdirSync(this.copies, { recursive: true, mode: 0o700 });
    for (const [path, item] of listing) {
      if (item.kind !== 'file' || this.#copied.get(path) === JSON.stringify(item)) continue;
      try {
        copyFileSync(join(this.root, path), this.#copyOf(path), constants.COPYFILE_FICLONE);
        this.#copied.set(path, JSON.stringify(item));
      } catch {
        listing.set(path, { kind: 'opaque' });
      }
    }
  }

  /** Takes away what is new or changed, but for the `spared` paths, and puts back what was there. Gives what it took. */
  restore(before: Listing, after: Listing, attic: Attic, spared: readonly string[] = []): string[] {
    const kept = new Set([...spared, ...foldersOf(spared)]);
    // A folder looks new when a draft has deleted its last tracked file.
    const holding = foldersOf(before.keys());
    const taken = new Set<string>();
    const isGone = (path: string): boolean => path !== '.' && (taken.has(path) || isGone(dirname(path)));
    for (const [path, item] of after) {
      const was = before.get(path);
      const same =
        was?.kind === 'opaque' || isDeepStrictEqual(was, item) || (item.kind === 'folder' && holding.has(path));
      if (same || kept.has(path) || isGone(path)) continue;
      attic.take(path);
      taken.add(path);
    }
    for (const [path, item] of before) {
      if ((!after.has(path) || isGone(path)) && !standsIn(this.root, path)) this.#putBack(path, item);
    }
    return [...taken];
  }

  close(): void {
    rmSync(this.copies, { recursive: true, force: true });
  }

  #putBack(path: string, item: Item): void {
    const place = join(this.root, path);
    if (item.kind === 'opaque' || (item.kind === 'file' && !existsSync(this.#copyOf(path)))) return;
    mkdirSync(item.kind === 'folder' ? place : dirname(place), { recursive: true });
    if (item.kind === 'link') symlinkSync(item.target, place);
    if (item.kind !== 'file') return;
    copyFileSync(this.#copyOf(path), place, constants.COPYFILE_FICLONE | constants.COPYFILE_EXCL);
    // Build tools go by this time.
    utimesSync(place, item.mtimeMs / 1000, item.mtimeMs / 1000);
  }

  #copyOf(path: string): string {
    return join(this.copies, createHash('sha1').update(path).digest('hex'));
  }

  #walk(top: string, before: Listing | undefined): Listing | undefined {
    const items: Listing = new Map();
    let bytes = 0;
    const queue = [top];
    for (const path of queue) {
      const place = join(this.root, path);
      try {
        const stats = lstatSync(place);
        const item: Item = before?.get(path)?.kind === 'opaque' ? { kind: 'opaque' } : itemOf(place, stats);
        if (item.kind === 'folder') for (const name of readdirSync(place)) queue.push(`${path}/${name}`);
        items.set(path, item);
        bytes += stats.size;
      } catch {
        items.set(path, { kind: 'opaque' });
      }
      if (!before && (queue.length > MOST_FILES || bytes > MOST_BYTES)) return undefined;
    }
    return items;
  }
}

function itemOf(place: string, stats: Stats): Item {
  const { size, mtimeMs, ctimeMs } = stats;
  if (stats.isSymbolicLink()) return { kind: 'link', target: readlinkSync(place) };
  if (stats.isFile()) return { kind: 'file', size, mtimeMs, ctimeMs };
  const closed = !stats.isDirectory() || DEPENDENCY_FOLDERS.has(basename(place)) || basename(place) === '.git';
  return { kind: closed ? 'opaque' : 'folder' };
}

export function dependenciesIn(listing: Listing): string[] {
  return [...listing].flatMap(([path, { kind }]) =>
    kind !== 'file' && DEPENDENCY_FOLDERS.has(basename(path)) ? path : [],
  );
}

/** Every folder on the way to any of the paths. */
function foldersOf(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let folder = dirname(path); folder !== '.' && !folders.has(folder); folder = dirname(folder))
      folders.add(folder);
  }
  return folders;
}
