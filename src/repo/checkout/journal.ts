// What is on disk while a command runs, written down so that the next run can undo it after a SIGKILL.
import {
  existsSync,
  lstatSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { Repo } from '../repo.ts';
import { type Attic, standsIn } from './attic.ts';
import type { Tracked } from './tracked.ts';
import type { Item, Untracked } from './untracked.ts';

export interface Journal {
  version: 1;
  /** The commit that was checked out, and the tree that was put over it. */
  head: string;
  tree: string;
  /** The untracked files before the command. Absent for set-up, whose files stay. */
  untracked?: [string, Item][];
}

const HEARTBEAT_MS = 100;

/** Writes the journal and keeps its time fresh, which later tells the run's writes from the user's. */
export function openJournal(file: string, journal: Journal): () => void {
  writeFileSync(`${file}.new`, JSON.stringify(journal));
  renameSync(`${file}.new`, file);
  const beat = setInterval(() => {
    if (existsSync(file)) utimesSync(file, new Date(), new Date());
  }, HEARTBEAT_MS).unref();
  return () => clearInterval(beat);
}

interface Parts {
  repo: Repo;
  tracked: Tracked;
  untracked: Untracked;
  attic: Attic;
}

/** Undoes what a killed run left, and nothing that was changed after it died. Says whether there was such a run. */
export async function recover(file: string, { repo, tracked, untracked, attic }: Parts): Promise<boolean> {
  if (!existsSync(file)) return false;
  const journal = JSON.parse(readFileSync(file, 'utf8')) as Journal;
  const died = statSync(file).ctimeMs;
  const changedAt = (path: string): number => lstatSync(join(repo.root, path)).ctimeMs;
  const isRuns = (path: string): boolean => standsIn(repo.root, path) && changedAt(path) < died;

  const { head } = await tracked.begin();
  const committed = await repo.files(head);
  const isKnown = await repo.resolve(`${journal.tree}^{tree}`);
  const drafted = new Map(
    (isKnown ? await repo.changes(journal.head, journal.tree) : []).map((c) => [c.path, c.after]),
  );
  const isDrafts = async (path: string): Promise<boolean> => {
    if (!drafted.has(path)) return false;
    if (!standsIn(repo.root, path)) return drafted.get(path) === undefined;
    const { stdout } = await repo.attempt(['hash-object', '--', path]);
    return stdout.toString().trim() === drafted.get(path)?.oid;
  };

  for (const path of drafted.keys()) {
    if (committed.has(path) || !(await isDrafts(path))) continue;
    attic.take(path);
    removeEmptyParents(repo.root, path);
  }
  const undone: string[] = [];
  for (const path of await tracked.changed()) if (isRuns(path) || (await isDrafts(path))) undone.push(path);
  for (const path of undone) attic.take(path);
  await tracked.putBack(undone);

  if (journal.untracked) {
    const before = new Map(journal.untracked);
    const after = untracked.list(await tracked.untracked(), before);
    const later = [...after.keys()].filter((path) => !isRuns(path));
    untracked.restore(before, after, attic, later);
  }
  rmSync(file);
  return true;
}

function removeEmptyParents(root: string, path: string): void {
  try {
    for (let folder = dirname(path); folder !== '.'; folder = dirname(folder)) rmdirSync(join(root, folder));
  } catch {
    // The first folder that holds something else stays.
  }
}
