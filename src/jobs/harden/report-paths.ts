import { posix } from 'node:path';

/** Finds which tracked file a report means. Tools write paths from the root, from their package, or in full. */
export class TrackedPaths {
  readonly #all: ReadonlySet<string>;
  readonly #byName = new Map<string, string[]>();

  constructor(
    private readonly root: string,
    paths: readonly string[],
  ) {
    this.#all = new Set(paths);
    for (const path of paths) {
      const name = posix.basename(path);
      if (!this.#byName.get(name)?.push(path)) this.#byName.set(name, [path]);
    }
  }

  /** `report` is the report's own path, and `folders` are those that it names. Nothing when it could be several. */
  resolve(given: string, report: string, folders: readonly string[] = []): string | undefined {
    const path = posix.normalize(slashes(given).replace(/^file:\/\//, ''));
    const exact = [...folders.map(slashes), ...ancestors(report)]
      .map((folder) => posix.relative(this.root, posix.resolve(this.root, folder, path)))
      .find((candidate) => this.#all.has(candidate));
    // A file under the root that is not tracked, such as build output, is not its namesake.
    if (exact || path.startsWith(`${this.root}/`)) return exact;

    const namesakes = this.#byName.get(posix.basename(path)) ?? [];
    const shorter = namesakes.filter((tracked) => path.endsWith(`/${tracked}`)).sort((a, b) => b.length - a.length);
    const longer = namesakes.filter((tracked) => tracked.endsWith(`/${path}`));
    return shorter[0] ?? (longer.length === 1 ? longer[0] : undefined);
  }
}

function slashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** The folders above a file, the nearest first. */
function ancestors(file: string): string[] {
  const parts = file.split('/');
  return parts.map((_part, index) => parts.slice(0, -1 - index).join('/'));
}
