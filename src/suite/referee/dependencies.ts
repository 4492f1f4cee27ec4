// A draft that may add dependencies changes nothing else in a manifest, and never writes the lock file itself.
import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Draft } from '../../repo/draft.ts';
import { tail } from '../../text/cut.ts';
import { shellWord } from '../../text/shell.ts';
import type { Suite } from '../suite.ts';
import type { Rejection } from './verdict.ts';

const NPM_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
/** A version range or tag. A path, a URL or an alias could put any code in a trusted package's place. */
const NPM_RANGE = /^(?:workspace:|catalog:)?(?!\.)[\w\s.*^~<>=|+-]*$/;

/** The lines that may come and go in manifests that hold one dependency a line. */
const DEPENDENCY_LINES: [file: RegExp, line: RegExp][] = [
  [/^requirements.*\.txt$/, /^(?:#.*|\w[\w.[\],-]*\s*(?:[<>=!~]=?[\w.*,<>=!~ ]+)?)$/],
  [/^go\.mod$/, /^(?:require \(|\)|(?:require )?[\w.~/-]+\.[\w.~/-]+ v[\w.+-]+(?: \/\/ indirect)?)$/],
];

/** By lock file. None runs a package's own scripts: that is left to set-up. */
const INSTALLERS: Record<string, Record<string, string>> = {
  'package.json': {
    'package-lock.json': 'npm install --ignore-scripts --no-audit --no-fund',
    'pnpm-lock.yaml': 'pnpm install --no-frozen-lockfile --ignore-scripts',
    'yarn.lock': 'YARN_ENABLE_IMMUTABLE_INSTALLS=false YARN_ENABLE_SCRIPTS=false YARN_IGNORE_SCRIPTS=true yarn install',
  },
  'go.mod': { 'go.sum': 'go mod download all' },
};
const WITHOUT_LOCK = 'npm install --ignore-scripts --no-audit --no-fund --no-package-lock';

export function takesDependencies(path: string): boolean {
  const name = posix.basename(path);
  return name === 'package.json' || DEPENDENCY_LINES.some(([file]) => file.test(name));
}

export function changesOnlyDependencies(path: string, before: string, after: string): boolean {
  const allowed = DEPENDENCY_LINES.find(([file]) => file.test(posix.basename(path)))?.[1];
  if (allowed) {
    const others = (text: string): string[] =>
      text
        .split('\n')
        .map((line) => line.trim())
        .filter((line) => line && !allowed.test(line));
    return isDeepStrictEqual(others(before), others(after));
  }
  try {
    const [old, now] = [before, after].map((text) => JSON.parse(text.trim()) as Record<string, Record<string, string>>);
    const rest = (manifest = {}): object =>
      Object.fromEntries(Object.entries(manifest).filter(([key]) => !NPM_FIELDS.includes(key)));
    const areRanges = (field: string): boolean =>
      Object.entries(now?.[field] ?? {}).every(
        ([name, range]) => range === old?.[field]?.[name] || NPM_RANGE.test(range),
      );
    return isDeepStrictEqual(rest(old), rest(now)) && NPM_FIELDS.every(areRanges);
  } catch {
    return false;
  }
}

/** Has the package manager bring the lock file of a changed manifest up to date, in `draft`. */
export async function updateLock(
  draft: Draft,
  manifest: string,
  suite: Suite,
  signal: AbortSignal,
): Promise<Rejection | undefined> {
  const installers = INSTALLERS[posix.basename(manifest)];
  if (!installers) return undefined;
  const folders = [posix.dirname(manifest)];
  while (folders.at(-1) !== '.') folders.push(posix.dirname(folders.at(-1)!));
  const lock = folders
    .flatMap((folder) => Object.keys(installers).map((name) => posix.join(folder, name)))
    .find((path) => draft.has(path));
  const line = lock ? installers[posix.basename(lock)] : manifest.endsWith('.json') && WITHOUT_LOCK;
  if (!line) return undefined;

  const folder = shellWord(`./${posix.dirname(lock ?? manifest)}`);
  const { code, output, files } = await suite.install(
    await draft.tree(),
    `cd ${folder} && ${line}`,
    lock ? [lock] : [],
    signal,
  );
  if (code !== 0) return { rule: 'dependencies', detail: `${line} failed.`, evidence: tail(output, 4000) };
  for (const { name, bytes } of files) draft.write(name, bytes);
  return undefined;
}
