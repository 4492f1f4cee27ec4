import type { Dependency } from './installed.ts';
import { keyOf, keysOf, mentionOf, namedIn } from './mentions.ts';

/** A technology that the plan names, with the best word on its version. */
export interface Library {
  name: string;
  /** Empty when nothing gives one. */
  version: string;
  /** `plan` is unverified: only the plan's text says so. */
  source: 'lock' | 'manifest' | 'plan';
  path?: string;
  mismatches: string[];
}

/** "Redis 7" is the server, whatever the version of the client package that has its name. */
const SERVER = /^(?:docker|elasticsearch|kafka|kubernetes|mongodb|mysql|postgres|redis|sqlite)$/i;

const numbersOf = (version: string): number[] => (/\d+(?:\.\d+)*/.exec(version)?.[0].split('.') ?? []).map(Number);

/** Whether `actual` is what `wanted` asks for. A range that this does not understand is never called a mismatch. */
export function satisfies(actual: string, wanted: string): boolean {
  const [have, want] = [numbersOf(actual), numbersOf(wanted)];
  if (have.length === 0 || want.length === 0 || /[<|,!:]| - /.test(wanted)) return true;
  const differs = want.findIndex((part, i) => i < have.length && part !== have[i]);
  if (differs < 0) return true;
  const isNewer = have[differs]! > want[differs]!;
  if (/^>|\+$/.test(wanted)) return isNewer;
  if (wanted.startsWith('^')) return isNewer && differs > want.findIndex((part) => part > 0);
  if (/^~[>=]/.test(wanted)) return isNewer && differs > 0 && differs === want.length - 1;
  return wanted.startsWith('~') && isNewer && differs > 1;
}

/** Cargo reads a bare version as a caret range. */
function rangeOf({ version, path }: Dependency): string {
  return path.endsWith('Cargo.toml') && /^\d/.test(version) ? `^${version}` : version;
}

function resolve(name: string, listed: readonly Dependency[], claims: readonly string[]): Library {
  const locked = listed.filter(({ source }) => source === 'lock');
  const declared = listed.filter(({ source, version }) => source === 'manifest' && /\d/.test(version));
  const meets = (lock: Dependency, wanted: Dependency): boolean => satisfies(lock.version, rangeOf(wanted));
  // A lock file also holds the versions that other packages need. The project's own are those that it asked for.
  const asked = locked.filter((lock) => declared.some((wanted) => meets(lock, wanted)));
  const installed = [asked, locked, declared].find((some) => some.length > 0);
  if (!installed) return { name, version: claims.join(', '), source: 'plan', mismatches: [] };

  const { source, path } = installed[0]!;
  const version = [...new Set(installed.map((one) => one.version))].join(', ');
  const agrees = (claim: string, one: Dependency): boolean =>
    satisfies(one.version, claim) || (source === 'manifest' && satisfies(claim, rangeOf(one)));
  const mismatches = [
    ...claims
      .filter((claim) => !SERVER.test(name) && !installed.some((one) => agrees(claim, one)))
      .map((claim) => `The plan says ${name} ${claim}, but ${path} has ${version}.`),
    ...declared
      .filter((wanted) => locked.length > 0 && !locked.some((lock) => meets(lock, wanted)))
      .map((wanted) => `${wanted.path} asks for ${name} ${wanted.version}, but ${path} has ${version}.`),
  ];
  return { name, version, source, path, mismatches };
}

/** The libraries that a plan names, the most named first: from the lock file, else the manifest, else its own text. */
export function librariesOf(plan: string, dependencies: readonly Dependency[]): Library[] {
  const listed = new Map<string, Dependency[]>();
  for (const one of dependencies) listed.set(keyOf(one.name), [...(listed.get(keyOf(one.name)) ?? []), one]);

  const direct = dependencies.filter(({ source }) => source === 'manifest');
  const names = new Map(direct.map(({ name }) => [keyOf(name), name]));
  const taken = new Set([...names.values()].flatMap(keysOf));
  for (const name of namedIn(plan))
    if (!taken.has(keyOf(name)) && !names.has(keyOf(name))) names.set(keyOf(name), name);
  // A lock file has hundreds of indirect packages with everyday names, so one counts only where it is set as code.
  const asCode = new Set([...plan.matchAll(/`([\w@/.-]+)`/g)].map(([, name = '']) => keyOf(name)));
  for (const [key, [first]] of listed) {
    if (!names.has(key) && (direct.length === 0 || (asCode.has(key) && /[-/]/.test(key)))) names.set(key, first!.name);
  }

  return [...names]
    .map(([key, name]) => ({ key, name, ...mentionOf(name, plan) }))
    .filter(({ times }) => times > 0)
    .sort((a, b) => b.times - a.times)
    .map(({ key, name, versions }) => resolve(listed.get(key)?.[0]?.name ?? name, listed.get(key) ?? [], versions));
}

export function describeLibrary({ name, version, source, path }: Library): string {
  return `${name}${version && ` ${version}`} (${source === 'plan' ? 'unverified: only the plan names it' : path})`;
}
