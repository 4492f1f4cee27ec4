import { posix } from 'node:path';

/** The files of a tree and the folders that they imply. */
export class KnownPaths {
  readonly #all = new Set<string>(['.']);
  readonly #byName = new Map<string, string[]>();

  constructor(files: Iterable<string>) {
    for (const file of files) {
      for (let path = file; !this.#all.has(path); path = posix.dirname(path)) {
        this.#all.add(path);
        const name = posix.basename(path);
        const namesakes = this.#byName.get(name) ?? [];
        namesakes.push(path);
        this.#byName.set(name, namesakes);
      }
    }
  }

  has(path: string): boolean {
    return this.#all.has(path);
  }

  /** Everything with the same last name, which is where a moved file usually is. */
  namesakes(path: string): readonly string[] {
    return this.#byName.get(posix.basename(path)) ?? [];
  }

  /** In a monorepo people write paths from their own package, so `lib/db.ts` finds `apps/web/lib/db.ts`. */
  endingIn(path: string): string | undefined {
    return this.namesakes(path).find((other) => other.endsWith(`/${path}`));
  }
}
