import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { CONFIG_PATH, readConfig } from '../../src/config/read.ts';
import { WORKFLOW_PATH } from '../../src/triggers/dispatch.ts';
import { PROJECT, runCli, scratchFolder, scratchRepo } from '../support/scratch.ts';

const manifest = (test: string) => ({ 'package.json': JSON.stringify({ scripts: { test } }) });
const configOf = (repo) => readConfig(Buffer.from(repo.read(CONFIG_PATH)));

test('it writes the shipped workflow and a config for the runner and layout that it finds', async () => {
  const repo = scratchRepo({ 'apps/api/main.ts': '', 'libs/client/index.ts': '', 'test/a.test.ts': '' });
  repo.write(manifest('vitest --dir "a: #b"'));

  const { code, json } = await runCli(join(repo.root, 'apps'), ['init', '--json']);

  expect(code).toBe(0);
  expect(json).toMatchObject({ runner: 'vitest', layout: ['apps/api/**', 'libs/client/**'] });
  expect(repo.read(WORKFLOW_PATH)).toBe(readFileSync(join(PROJECT, WORKFLOW_PATH), 'utf8'));
  expect(configOf(repo).suite.command).toContain('vitest run --dir "a: #b"');
  const uncommented = repo.read(CONFIG_PATH).replace(/^( *)# (?=(?!yaml)[a-z-]+: )/gm, '$1');
  expect(readConfig(Buffer.from(uncommented)).scope.write).toEqual(json.layout);
});

test('with no runner it says what to set, and the config is still valid', async () => {
  const repo = scratchRepo();
  const { code, stdout } = await runCli(repo.root, ['init', '--action', 'acme/slicewright@v0']);

  expect(code).toBe(0);
  expect(stdout).toContain('Set suite.command');
  expect(configOf(repo).suite.command).toBeUndefined();
  expect(parse(repo.read(WORKFLOW_PATH)).jobs.slicewright.steps[0].uses).toBe('acme/slicewright@v0');
  expect(repo.read(CONFIG_PATH)).toContain('/acme/slicewright/v0/docs/slicewright.schema.json');
});

test('it overwrites only with --force, and never through a symlink', async () => {
  const repo = scratchRepo({ 'mine.yml': 'limits: { workers: 2 }\n', '.github/CODEOWNERS': '' });
  symlinkSync('../mine.yml', join(repo.root, CONFIG_PATH));
  const outcomes = async (...flags: string[]) => {
    const { code, json } = await runCli(repo.root, ['init', '--json', ...flags]);
    return [code, ...json.files.map(({ outcome }) => outcome)];
  };

  expect(await outcomes()).toEqual([0, 'kept', 'written']);
  expect(await outcomes('--app')).toEqual([2, 'kept', 'kept']);
  expect(parse(repo.read(WORKFLOW_PATH)).on).toHaveProperty('issue_comment');
  expect(await outcomes('--app', '--force')).toEqual([0, 'replaced', 'replaced']);
  expect(await outcomes('--app')).toEqual([0, 'unchanged', 'unchanged']);
  expect(repo.read('mine.yml')).toBe('limits: { workers: 2 }\n');
});

test('a bad address, a file in the way and a folder outside git are each refused', async () => {
  const repo = scratchRepo({ '.github': 'a file' });
  const results = await Promise.all([
    runCli(repo.root, ['init', '--action', 'a/b@v1\nrun: evil']),
    runCli(repo.root, ['init']),
    runCli(scratchFolder(), ['init']),
  ]);
  expect(results).toMatchObject(
    ['OWNER/REPO@REF', 'Cannot write', 'inside a git'].map((text) => ({
      code: 2,
      stderr: expect.stringContaining(text),
    })),
  );
});
