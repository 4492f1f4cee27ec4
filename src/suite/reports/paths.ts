import { isAbsolute } from './reading.ts';

const USUAL_FOLDER = /^(?:tests?|__tests__|specs?|e2e|src|lib)$/;

/** Turns the paths in a report into ones that do not depend on where the repository was checked out. */
export class ReportPaths {
  readonly #prefixes: string[];
  readonly #names = new Map<string, string>();

  /** `files` are the absolute paths that will stand in ids. */
  constructor(root: string | undefined, files: Iterable<string>) {
    const folder = root && forwardSlashes(root).replace(/\/$/, '');
    this.#prefixes = folder ? [`file://${encodeURI(folder.toWellFormed())}/`, `file://${folder}/`, `${folder}/`] : [];

    const namesakes = new Map<string, string[]>();
    for (const file of files) {
      const path = this.relative(file);
      if (!isAbsolute(path)) this.#names.set(file, path);
      else if (!namesakes.get(shortName(path))?.push(file)) namesakes.set(shortName(path), [file]);
    }
    for (const [name, group] of namesakes) {
      const shared = sharedFolder(group.map(forwardSlashes));
      for (const file of group) {
        this.#names.set(file, group.length > 1 ? forwardSlashes(file).slice(shared.length) : name);
      }
    }
  }

  /** A path outside the root stays as it is. */
  relative(file: string): string {
    const path = forwardSlashes(file);
    const prefix = this.#prefixes.find((some) => path.startsWith(some));
    return path.slice(prefix?.length).replace(/^\.\//, '');
  }

  /** For a part of an id. A file outside the root, as in a report from another machine, keeps only its last folders. */
  inName(name: string): string {
    return this.#names.get(name) ?? (isAbsolute(name) ? name : this.inText(name));
  }

  inText(text: string): string {
    return this.#prefixes.reduce((rest, prefix) => dropPrefix(rest, prefix), text);
  }
}

function forwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** Only where a path starts: a root of /app leaves http://host/app/ and src/app/ alone. */
function dropPrefix(text: string, prefix: string): string {
  if (!text.includes(prefix)) return text;
  return text.replaceAll(prefix, (whole, at: number) => (/[\w./-]/.test(text[at - 1] ?? '') ? whole : ''));
}

function shortName(path: string): string {
  const parts = path.split('/');
  return parts.slice(parts.findLastIndex((part) => USUAL_FOLDER.test(part))).join('/');
}

function sharedFolder(paths: readonly string[]): string {
  let folder = paths[0]?.replace(/[^/]+$/, '') ?? '';
  for (const path of paths) {
    while (!path.startsWith(folder)) folder = folder.slice(0, folder.slice(0, -1).lastIndexOf('/') + 1);
  }
  return folder;
}
