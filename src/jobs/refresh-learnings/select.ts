// Which learnings a refresh looks at, and in what order. No model is asked.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { InputError } from '../../errors.ts';
import type { KnownPaths } from '../../learnings/known-paths.ts';
import { fieldText, type Learning } from '../../learnings/learning.ts';
import { type Reference, referencesOf } from '../../learnings/references.ts';
import { search } from '../../learnings/search/search.ts';
import { nameKey } from '../../plans/names.ts';
import { clip } from '../../text/cut.ts';

export interface Candidate {
  learning: Learning;
  live: Reference[];
  dead: Reference[];
}

export interface Cluster {
  name: string;
  members: Candidate[];
  /** How many members have a dead reference. */
  drifting: number;
}

/** From this many learnings, the order matters, since a run may end before it has seen them all. */
export const BROAD = 9;
const KEYWORD_MATCHES = 5;

/** A scope is a path, a folder or a file's name; else a module, component or tag; else keywords. */
export function inScope(store: readonly Learning[], scope: string, folder: string): readonly Learning[] {
  const path = scope.trim().replace(/^\.\/|\/$/g, '');
  if (!path) return store;
  const key = nameKey(scope);
  const labels = (one: Learning): string[] =>
    ['module', 'component', 'tags'].flatMap((field) => fieldText(one, field).split(/,|(?:^| )- /)).map(nameKey);
  const ways = [
    () => store.filter((one) => `/${one.path}/`.includes(`/${path}/`) || one.path.endsWith(`/${path}.md`)),
    () => store.filter((one) => key && labels(one).includes(key)),
    // A path that matches nothing is a mistake, however many learnings hold its words.
    () => (path.includes('/') ? [] : search(store, scope).slice(0, KEYWORD_MATCHES)).map(({ learning }) => learning),
  ];
  for (const way of ways) {
    const found = way();
    if (found.length > 0) return found;
  }
  const shown = JSON.stringify(clip(scope, 100));
  throw new InputError(
    `No learning matches ${shown}. Give a folder or file in ${folder}, a module, a tag, or nothing.`,
  );
}

export function candidateOf(learning: Learning, known: KnownPaths): Candidate {
  const references = referencesOf(learning, known);
  return { learning, live: references.filter(({ found }) => found), dead: references.filter(({ found }) => !found) };
}

/**
 * Learnings by module, the densest drift first: many files that drift, and few that do not. Equal clusters take turns
 * by month, so that a store over the limit is seen in time.
 */
export function clustersOf(candidates: readonly Candidate[], month: string): Cluster[] {
  const groups = new Map<string, Cluster>();
  for (const candidate of candidates.toSorted((a, b) => b.dead.length - a.dead.length)) {
    const { learning, dead } = candidate;
    const name = fieldText(learning, 'module') || fieldText(learning, 'component') || posix.dirname(learning.path);
    const cluster = groups.get(nameKey(name)) ?? { name, members: [], drifting: 0 };
    cluster.members.push(candidate);
    cluster.drifting += Number(dead.length > 0);
    groups.set(nameKey(name), cluster);
  }
  const ranked = [...groups.values()].map((cluster) => ({
    cluster,
    density: cluster.drifting ** 2 / cluster.members.length,
    dead: cluster.members.reduce((sum, { dead }) => sum + dead.length, 0),
    turn: createHash('sha1').update(`${month} ${cluster.name}`).digest().readUInt32BE(),
  }));
  return ranked
    .sort((a, b) => b.density - a.density || b.dead - a.dead || a.turn - b.turn)
    .map(({ cluster }) => cluster);
}
