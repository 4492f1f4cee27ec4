// The rules that need only a draft's files, and no run.
import { posix } from 'node:path';
import type { Ports } from '../../ports.ts';
import { fields, nulEnded } from '../../repo/git.ts';
import { type Change, isRegularFile, type Repo } from '../../repo/repo.ts';
import { decode } from '../../text/decode.ts';
import { someOf } from '../../text/words.ts';
import { changesOnlyDependencies } from './dependencies.ts';
import { banOn, type PathRules } from './paths.ts';
import type { Policy } from './policy.ts';
import type { Rejection } from './verdict.ts';

const RELATIVE_PATH = /['"`](\.\.?\/[^'"`\n]{1,200})['"`]/g;
const IMPORT_ENDINGS = ['', '.js', '.cjs', '.mjs', '.ts', '.tsx', '.jsx', '.json', '/index.js', '/index.ts'];

/** The first rule that the changes to `head` break. */
export async function inspect(
  ports: Ports,
  rules: PathRules,
  policy: Policy,
  head: string,
  changes: readonly Change[],
): Promise<Rejection | undefined> {
  const { repo, scope, secrets } = ports;
  if (changes.length === 0) return { rule: 'empty', detail: '' };
  for (const { path, before, after } of changes) {
    const ban = banOn(path, !before, policy, rules);
    if (ban) return ban;
    if (after && !isRegularFile(after)) return { rule: 'scope', detail: `${path} is a link or a submodule.` };
  }
  const ignored = await ignoredAmong(
    repo,
    changes.flatMap(({ path, before }) => (before ? [] : path)),
  );
  if (ignored.length > 0) return { rule: 'uncommitted', detail: `Git ignores ${someOf(ignored)}.` };

  for (const { path, before, after } of await textsOf(repo, changes)) {
    if (scope.protection(path) === 'manifest' && !changesOnlyDependencies(path, before, after)) {
      return { rule: 'protected', detail: `Only dependencies from the registry may change in ${path}.` };
    }
    const known = new Set(secrets.find(before));
    // A worker sees a secret only as its mask, so a new mask stands where a secret was overwritten.
    const masks = (text: string): boolean => known.size > 0 && text.includes('[redacted]');
    if (secrets.find(`${path}\n${after}`).some((secret) => !known.has(secret)) || (masks(after) && !masks(before))) {
      return { rule: 'secret', detail: `It is in ${path}.` };
    }
    const leanedOn = await untrackedImport(repo, rules, head, { path, before, after });
    if (leanedOn) return { rule: 'uncommitted', detail: `${path} uses ${leanedOn}, which git does not track.` };
  }
  return undefined;
}

export async function ignoredAmong(repo: Repo, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const input = nulEnded(paths.map((path) => `./${path}`));
  const { stdout } = await repo.attempt(['check-ignore', '-z', '--stdin'], { input });
  return fields(stdout.toString()).map((path) => path.slice(2));
}

interface Texts {
  path: string;
  before: string;
  after: string;
}

async function textsOf(repo: Repo, changes: readonly Change[]): Promise<Texts[]> {
  const oids = changes.flatMap(({ before, after }) => [before, after].filter(isRegularFile).map(({ oid }) => oid));
  const blobs = await repo.blobs(oids);
  const texts = new Map(oids.map((oid, i) => [oid, decode(blobs[i]!)]));
  return changes.map(({ path, before, after }) => {
    return { path, before: texts.get(before?.oid ?? '') ?? '', after: texts.get(after?.oid ?? '') ?? '' };
  });
}

/** An untracked file that the draft starts to use. Generated code that the head already uses is no such file. */
async function untrackedImport(
  repo: Repo,
  { suite }: PathRules,
  head: string,
  file: Texts,
): Promise<string | undefined> {
  for (const [, specifier = ''] of file.after.matchAll(RELATIVE_PATH)) {
    if (file.before.includes(specifier)) continue;
    const stem = posix.join(posix.dirname(file.path), specifier);
    const path = IMPORT_ENDINGS.map((ending) => stem + ending).find((one) => suite.checkout.isUntracked(one));
    if (!path || path.includes('node_modules/')) continue;
    const mention = specifier.replace(/^[./]+\/|\.[cm]?[jt]sx?$/g, '');
    const { code } = await repo.attempt(['grep', '-q', '-F', '-e', mention, head, '--', ':!*ignore']);
    if (code !== 0) return path;
  }
  return undefined;
}
