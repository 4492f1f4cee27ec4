// Scratch folders, real git repositories and the built CLI. Each is cleaned up when its test ends.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { startModel } from './model.ts';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const DUMMY_KEY = 'dummy-model-key-for-tests';

/** Nothing of the machine's own git config or keys reaches a test. */
export const cleanEnv = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
};

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'slicewright-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** A repository on `main` with one commit. `config` becomes `.github/slicewright.yml`. */
export function scratchRepo(files: Record<string, string | Uint8Array> = {}, config?: object) {
  const root = scratchFolder();
  const git = (...args: string[]) =>
    execFileSync('git', args, { cwd: root, env: cleanEnv, encoding: 'utf8', stdio: 'pipe' }).replace(/\n$/, '');
  const write = (some: typeof files) => {
    for (const [path, content] of Object.entries(some)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), content);
    }
  };
  const commit = (some: typeof files = {}, message = 'A change') => {
    write(some);
    git('add', '-A');
    git('-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-q', '--allow-empty', '-m', message);
    return git('rev-parse', 'HEAD');
  };
  git('init', '-q', '-b', 'main');
  const first = commit({ ...files, ...(config && { '.github/slicewright.yml': stringify(config) }) }, 'Start');
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  return { root, first, git, write, commit, read, exists: (path: string) => existsSync(join(root, path)) };
}

/** The model stand-in for one test, which fails if a request was refused or the script threw. */
export async function scriptedModel(script: Parameters<typeof startModel>[0]) {
  const model = await startModel(script);
  onTestFinished(() => {
    model.close();
    expect(model.faults).toEqual([]);
  });
  return model;
}

interface CliOptions {
  model?: { url: string };
  env?: Record<string, string>;
  input?: string;
}

/** Starts the built CLI. With no `model` it has no key, so any model call fails. */
export function startCli(cwd: string, args: string[], { model, env, input }: CliOptions = {}) {
  const access = {
    ANTHROPIC_BASE_URL: model?.url ?? 'http://127.0.0.1:9',
    ...(model && { ANTHROPIC_API_KEY: DUMMY_KEY }),
  };
  const child = spawn(process.execPath, [join(PROJECT, 'dist/cli.js'), ...args], {
    cwd,
    env: { ...cleanEnv, ...access, ...env },
  });
  child.stdin.end(input);
  onTestFinished(() => void child.kill('SIGKILL'));
  const exit = new Promise<number>((resolve) => child.on('exit', resolve));
  const done = Promise.all([exit, text(child.stdout), text(child.stderr)]).then(([code, stdout, stderr]) => ({
    code,
    stdout,
    stderr,
    json: args.includes('--json') && stdout ? JSON.parse(stdout) : undefined,
  }));
  return { child, done };
}

export const runCli = (cwd: string, args: string[], options?: CliOptions) => startCli(cwd, args, options).done;
