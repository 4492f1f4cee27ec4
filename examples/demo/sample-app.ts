// Scratch copies of the sample app, for the demo, the evaluation and tests.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SAMPLE_APP = fileURLToPath(new URL('../shelf', import.meta.url));
const NOT_SOURCE = /^(node_modules|reports|coverage|\.install-)/;

/** The sample app's files by path, as its own repository would hold them. */
export function sampleFiles(): Record<string, string> {
  const under = (path: string): string[] =>
    fs.statSync(join(SAMPLE_APP, path)).isDirectory()
      ? fs.readdirSync(join(SAMPLE_APP, path)).flatMap((name) => under(`${path}/${name}`))
      : [path];
  const paths = fs
    .readdirSync(SAMPLE_APP)
    .filter((name) => !NOT_SOURCE.test(name))
    .flatMap(under);
  return Object.fromEntries(paths.map((path) => [path, fs.readFileSync(join(SAMPLE_APP, path), 'utf8')]));
}

/** Gives `folder` the sample app's node_modules. Only the first call on a machine needs the npm registry. */
export function addDependencies(folder: string): void {
  linkFolder(installOnce(), join(folder, 'node_modules'));
}

/** Makes `root` a repository of the sample app, with one commit on `main`. `files` add to the app's or replace them. */
export function sampleRepo(root: string, files: Record<string, string> = {}) {
  const repo = newRepo(root, { ...sampleFiles(), ...files });
  addDependencies(root);
  return repo;
}

/** Makes `root` a repository with one commit on `main`. The machine's own git config has no say in it. */
export function newRepo(root: string, files: Record<string, string> = {}) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args: string[]) => execFileSync('git', args, { cwd: root, env, encoding: 'utf8' }).trimEnd();
  fs.mkdirSync(root, { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text);
  }
  git('init', '-q', '-b', 'main');
  git('add', '-A');
  git('-c', 'user.name=Sam', '-c', 'user.email=sam@example.com', '-c', 'gc.auto=0', 'commit', '-q', '-m', 'Start');
  return { root, git, first: git('rev-parse', 'HEAD') };
}

/** Installs aside and then renames, so that tests which run side by side never see half an install. */
function installOnce(): string {
  const installed = join(SAMPLE_APP, 'node_modules');
  const isComplete = () => fs.existsSync(join(installed, '.package-lock.json'));
  if (isComplete()) return installed;

  const aside = fs.mkdtempSync(join(SAMPLE_APP, '.install-'));
  try {
    for (const name of ['package.json', 'package-lock.json']) fs.cpSync(join(SAMPLE_APP, name), join(aside, name));
    const args = ['ci', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund'];
    execFileSync('npm', args, { cwd: aside, stdio: 'pipe' });
    fs.renameSync(join(aside, 'node_modules'), installed);
  } catch (error) {
    if (!isComplete()) throw error;
  } finally {
    fs.rmSync(aside, { recursive: true, force: true });
  }
  return installed;
}

/** Copies a folder with hard links, or byte by byte where the two lie on different file systems. */
function linkFolder(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    // Vite rewrites its caches in place, which through a hard link would reach every copy.
    if (entry.name.startsWith('.vite')) continue;
    if (entry.isDirectory()) linkFolder(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else {
      try {
        fs.linkSync(source, target);
      } catch {
        fs.copyFileSync(source, target);
      }
    }
  }
}
