import { existsSync, lstatSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, OutsideError } from '../../errors.ts';
import { someOf } from '../../text/words.ts';
import { matcher } from '../paths.ts';
import type { Repo } from '../repo.ts';
import { Attic } from './attic.ts';
import { type Collection, collectFiles, isFresh } from './collect.ts';
import { openJournal, recover } from './journal.ts';
import { Tracked } from './tracked.ts';
import { type Listing, Untracked } from './untracked.ts';

/** What a command did to the disk. */
export interface Traces extends Collection {
  /** The tracked files that it wrote or removed. A watched one counts even where it was put back. */
  touched: string[];
}

interface Visit {
  kind: 'setup' | 'baseline' | 'suite';
  collect: readonly string[];
  watch: readonly string[];
}

/** The tree has a file where the user has an untracked one. */
export class Collision extends InputError {}

/** The user's working tree, lent to one tree at a time and always given back as it was. */
export class Disk {
  /** The user's untracked files, as last seen. */
  untracked: Listing = new Map();
  readonly #state: string;
  readonly #journal: string;
  readonly #parts: { repo: Repo; tracked: Tracked; untracked: Untracked; attic: Attic };
  /** The paths that went to the attic, and whether that is to be expected of them. */
  readonly #taken = new Map<string, boolean>();
  #recovered = false;

  constructor(private readonly repo: Repo) {
    this.#state = join(repo.gitDir, 'slicewright');
    this.#journal = join(this.#state, 'journal');
    this.#parts = {
      repo,
      tracked: new Tracked(repo, join(this.#state, 'index')),
      untracked: new Untracked(repo.root, join(this.#state, 'untracked')),
      attic: new Attic(repo.root, join(this.#state, 'attic')),
    };
  }

  /** Gives the commit that is checked out. */
  async open(): Promise<string> {
    const { tracked, untracked } = this.#parts;
    this.#recovered = await recover(this.#journal, this.#parts);
    const { head, dirty, tops } = await tracked.begin();
    if (dirty.length > 0) {
      throw new InputError(
        `There are uncommitted changes to tracked files: ${someOf(dirty)}. Commit or stash them first.`,
      );
    }
    this.untracked = untracked.list(tops);
    return head;
  }

  isUntracked(path: string): boolean {
    for (let folder = dirname(path); folder !== '.'; folder = dirname(folder)) {
      if ((this.untracked.get(folder)?.kind ?? 'folder') !== 'folder') return true;
    }
    return this.untracked.has(path);
  }

  /** Puts a tree on disk, runs `command`, and undoes both. */
  async holding<T>(tree: string, visit: Visit, command: () => Promise<T>): Promise<T & Traces> {
    const { tracked, untracked } = this.#parts;
    const { head, dirty, tops } = await tracked.begin();
    if (dirty.length > 0) {
      throw new OutsideError(
        `Tracked files were edited while the job ran: ${someOf(dirty)}. Commit or stash them, then ask again.`,
      );
    }
    const changes = await this.repo.changes(head, tree);
    const before = (this.untracked = untracked.list(tops));
    const collision = changes.find((change) => !change.before && this.#isTaken(change.path, tops));
    if (collision)
      throw new Collision(`${collision.path} would overwrite an untracked file. Move that file away first.`);

    const isSetup = visit.kind === 'setup';
    if (!isSetup) untracked.save(before);
    const stopBeat = openJournal(this.#journal, {
      version: 1,
      head,
      tree,
      untracked: isSetup ? undefined : [...before],
    });
    try {
      if (changes.length > 0) await tracked.move(head, tree);
      const started = this.#prepare(visit, before);
      const [outcome] = await Promise.allSettled([command()]);
      const traces = await this.#cleanUp(visit, before, started);
      if (changes.length > 0) await tracked.moveBack(tree, head);
      // Git removes a folder along with the last file that a draft had put in it.
      for (const [path, { kind }] of changes.length > 0 ? before : []) {
        if (kind === 'folder') mkdirSync(join(this.repo.root, path), { recursive: true });
      }
      if (isSetup) this.untracked = untracked.list(await tracked.untracked());
      rmSync(this.#journal);
      if (outcome.status === 'rejected') throw outcome.reason;
      return { ...outcome.value, ...traces };
    } finally {
      stopBeat();
    }
  }

  account(): { attic: string; recovered: boolean; unusual: string[]; unguarded: string[] } {
    return {
      attic: this.#parts.attic.folder,
      recovered: this.#recovered,
      unusual: [...this.#taken].flatMap(([path, usual]) => (usual ? [] : path)),
      unguarded: [...this.#parts.untracked.unguarded],
    };
  }

  async close(): Promise<void> {
    // A journal that is still there needs its copies.
    if (!existsSync(this.#journal)) this.#parts.untracked.close();
    await this.repo.attempt(['update-index', '-q', '--refresh']);
  }

  /** Whether a new file would displace an untracked one, also by taking the place of a folder that holds it. */
  #isTaken(path: string, tops: readonly string[]): boolean {
    return this.isUntracked(path) || tops.some((top) => top.startsWith(`${path}/`));
  }

  /** Clears the way for the files to collect. Gives the time by the file system's own clock. */
  #prepare({ kind, collect }: Visit, before: Listing): number {
    const { root } = this.repo;
    if (kind !== 'setup') {
      const wanted = matcher(collect);
      for (const [path, item] of before)
        if (item.kind === 'file' && wanted(path)) rmSync(join(root, path), { force: true });
      for (const path of collect) if (!/[*?{[]/.test(path)) mkdirSync(dirname(join(root, path)), { recursive: true });
    }
    writeFileSync(join(this.#state, 'clock'), 'now');
    return statSync(join(this.#state, 'clock')).ctimeMs;
  }

  async #cleanUp({ kind, collect, watch }: Visit, before: Listing, started: number): Promise<Traces> {
    const { repo, tracked, untracked, attic } = this.#parts;
    const [written, tops] = await Promise.all([tracked.touched(), tracked.untracked()]);
    const after = untracked.list(tops, kind === 'setup' ? undefined : before);
    // Git compares times by the second, so it can miss a file that was changed and put back.
    const touched = [...new Set([...written, ...watch.filter((path) => isFresh(repo.root, path, started))])];
    const wanted = matcher(collect);
    const unlisted = collect.length > 0 ? [...untracked.unguarded].flatMap((top) => filesUnder(repo.root, top)) : [];
    const collection = collectFiles(repo.root, [...after.keys(), ...unlisted, ...touched].filter(wanted), started);

    const swept = kind === 'setup' ? [] : untracked.restore(before, after, attic);
    const changed = written.length > 0 ? await tracked.changed() : [];
    for (const path of changed) attic.take(path);
    await tracked.putBack(written);
    for (const path of [...swept, ...changed]) {
      if (!this.#taken.has(path)) this.#taken.set(path, kind !== 'suite' || wanted(path));
    }
    return { ...collection, touched };
  }
}

function filesUnder(root: string, folder: string): string[] {
  const place = join(root, folder);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(place, { recursive: true, encoding: 'utf8' }).map((path) => `${folder}/${path}`);
}
