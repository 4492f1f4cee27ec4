// Scratch home folders. Set-up fills one, and each later command gets a new one that links to its downloads.
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { holdsLogin } from './environment.ts';

/** Installed languages, which commands read from the user's real home. */
export const TOOLCHAINS = [
  ...['.nvm', '.volta', '.fnm', '.nodenv', '.asdf', '.tool-versions', '.pyenv', '.rbenv', '.rvm', '.rustup', '.sdkman'],
  ...['mise', 'fnm', 'pipx'].map((name) => `.local/share/${name}`),
];

/** Where package managers put what they download. */
export const STORES = [
  ...['.m2', '.nuget', '.gem', 'go', '.cargo/registry', '.cargo/git', '.yarn/berry', '.local/lib', '.local/bin'],
  ...['uv', 'virtualenvs'].map((name) => `.local/share/${name}`),
  ...['ms-playwright', 'Cypress', 'puppeteer', 'node', 'pypoetry', 'prisma'].map((name) => `.cache/${name}`),
  'Library/Caches/ms-playwright',
];

/** Gradle cannot run from a read-only store, so every command of a job shares this one. */
export const SHARED_STORE = '.gradle';

const REGISTRY_SETTING = /^\s*(?:(?:@[\w.-]+:)?registry|cafile|strict-ssl|(?:https-|no)?proxy)\s*=/;

/** Makes a home that links to the given entries of another, and has its npm registry settings but no login. */
export function makeHome(home: string, from: string, entries: readonly string[]): void {
  mkdirSync(home, { recursive: true });
  for (const entry of entries.filter((path) => existsSync(join(from, path)))) {
    mkdirSync(dirname(join(home, entry)), { recursive: true });
    symlinkSync(join(from, entry), join(home, entry));
  }
  if (!existsSync(join(from, '.npmrc'))) return;
  const lines = readFileSync(join(from, '.npmrc'), 'utf8').split('\n');
  writeFileSync(join(home, '.npmrc'), lines.filter((l) => REGISTRY_SETTING.test(l) && !holdsLogin(l)).join('\n'));
}
