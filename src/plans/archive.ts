import { posix } from 'node:path';
import type { Draft } from '../repo/draft.ts';

/** Gives a function that moves a file and returns where to. A name that is taken gets a number, so nothing is lost. */
export function archiver(plans: Draft): (from: string, to: string) => string {
  const taken = new Set(plans.paths().map((path) => path.toLowerCase()));
  return (from, to) => {
    const { dir, name, ext } = posix.parse(to);
    let free = to;
    for (let copy = 2; taken.has(free.toLowerCase()); copy += 1) free = `${dir}/${name}-${copy}${ext}`;
    taken.add(free.toLowerCase());
    plans.move(from, free);
    return free;
  };
}
