import pLimit from 'p-limit';
import { Draft } from '../../repo/draft.ts';
import { fields } from '../../repo/git.ts';
import { matcher } from '../../repo/paths.ts';
import type { Ports } from '../job.ts';

const SOURCE =
  /(?<!\.d|\.min)\.(?:[cm]?[jt]sx?|vue|svelte|astro|py|rb|php|go|rs|java|kt|scala|groovy|cs|fs|vb|swift|dart|exs?|c|cc|cpp|m)$/;
const HUNK = /^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm;

/** Lines `from` to `to`, both included. Where lines were only removed, the gap after line 4 is 4.5. */
export interface Hunk {
  from: number;
  to: number;
}

/** The code to measure: what differs from `base`, a commit or tree, within the globs `only` where given. */
export interface Extent {
  base: string;
  only?: readonly string[];
}

export interface ChangedFile {
  path: string;
  source: string;
  hunks: Hunk[];
}

/** The source files that differ between two commits, and where. A file that only moved has not changed. */
export async function changedSources(
  { repo, scope, config }: Pick<Ports, 'repo' | 'scope' | 'config'>,
  { base, only = ['**'] }: Extent,
  head: string,
): Promise<ChangedFile[]> {
  const included = matcher([...only, ...config.harden.exclude.map((glob) => `!${glob}`)]);
  const isSource = (path: string): boolean => {
    const isTooling = scope.protection(path) !== undefined && scope.protection(path) !== 'configured';
    return SOURCE.test(path) && !scope.isTest(path) && !isTooling && included(path) && !scope.hidden(path);
  };

  const raw = fields(await repo.git(['diff-tree', '-r', '-z', '--find-renames', '--diff-filter=d', base, head]));
  const changes: { path: string; before: string; after: string }[] = [];
  for (let at = 0; at < raw.length; at += 2) {
    const [, , before = '', after = '', status = ''] = raw[at]!.split(' ');
    if (status.startsWith('R')) at += 1;
    if (before !== after && isSource(raw[at + 1]!)) changes.push({ path: raw[at + 1]!, before, after });
  }

  const sources = await (await Draft.open(repo, head)).readAll(changes.map(({ path }) => path));
  const files = changes.filter(({ path }) => sources.has(path));
  return pLimit(8).map(files, async ({ path, before, after }) => {
    const source = sources.get(path) ?? '';
    if (/^0+$/.test(before)) return { path, source, hunks: [{ from: 1, to: Infinity }] };
    const plain = ['--no-ext-diff', '--no-textconv', '--no-color', '--text', '--inter-hunk-context=0'];
    const diff = await repo.git(['diff', ...plain, '-U0', '--ignore-cr-at-eol', before, after]);
    return {
      path,
      source,
      hunks: [...diff.matchAll(HUNK)].map(([, line, size = 1]) => hunk(Number(line), Number(size))),
    };
  });
}

function hunk(line: number, size: number): Hunk {
  return size === 0 ? { from: line + 0.5, to: line + 0.5 } : { from: line, to: line + size - 1 };
}
