import { posix } from 'node:path';
import type { Draft } from '../../../repo/draft.ts';
import type { PathTest } from '../../../repo/paths.ts';
import { decode } from '../../../text/decode.ts';
import { FORMATS } from './formats.ts';

/** One line of a lock file or a manifest. A manifest's version may be a range, or empty. */
export interface Dependency {
  name: string;
  version: string;
  source: 'lock' | 'manifest';
  path: string;
}

const NOT_THE_PROJECT = /(?:^|\/)(?:node_modules|vendor|third_party|fixtures|__fixtures__|testdata)\//;
const MOST_FILES = 200;

/** All that the repository's lock files and manifests list, and the files among them that could not be read. */
export async function readDependencies(
  draft: Draft,
  hidden: PathTest,
): Promise<{ dependencies: Dependency[]; unreadable: string[] }> {
  const files = draft
    .paths()
    .flatMap((path) => {
      const name = posix.basename(path);
      const format = FORMATS.find(({ file }) => file.test(name));
      return format && !hidden(path) && !NOT_THE_PROJECT.test(path) ? [{ path, format }] : [];
    })
    .sort((a, b) => a.path.split('/').length - b.path.split('/').length)
    .slice(0, MOST_FILES);

  const found: Dependency[][] = [];
  const unreadable: string[] = [];
  for (const { path, format } of files) {
    const bytes = await draft.bytes(path);
    if (!bytes) continue;
    try {
      const pairs = format.read(decode(bytes).replaceAll('\r\n', '\n'));
      found.push(pairs.map(([name, version]) => ({ name, version, source: format.source, path })));
    } catch {
      unreadable.push(path);
    }
  }
  const dependencies = found.flat().map((one) => {
    return one.source === 'lock' ? { ...one, version: one.version.replace(/^(?:==|v)/, '') } : one;
  });
  return { dependencies: dependencies.filter(({ source, version }) => source === 'manifest' || version), unreadable };
}
