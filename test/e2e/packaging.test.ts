import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { FIX, fixingModel, mathRepo, steps } from '../support/fixing.ts';
import { cleanEnv, DUMMY_KEY, PROJECT, scratchFolder, scratchRepo } from '../support/scratch.ts';

const run = promisify(execFile);

/**
 * A copy of the project as git would hand it out, and an offline npm. The build's tools are not downloaded again:
 * they are found in a folder above, which the installed package is not under.
 */
function publishable() {
  const source = scratchRepo();
  const list = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', ':!test', ':!package-lock.json'];
  const paths = execFileSync('git', list, { cwd: PROJECT, encoding: 'utf8' }).split('\0');
  for (const path of paths.filter((path) => path && existsSync(join(PROJECT, path)))) {
    cpSync(join(PROJECT, path), join(source.root, path));
  }
  const manifest = JSON.parse(source.read('package.json'));
  source.commit({ 'package.json': JSON.stringify({ ...manifest, devDependencies: {} }) });

  const above = scratchFolder();
  for (const folder of [above, source.root]) symlinkSync(join(PROJECT, 'node_modules'), join(folder, 'node_modules'));
  const env = { ...cleanEnv, npm_config_cache: join(above, 'cache'), npm_config_offline: 'true' };
  const npm = (cwd: string, ...args: string[]) => run('npm', [...args, '--no-audit', '--no-fund'], { cwd, env });
  return { root: source.root, npm };
}

const sources = {
  'npm pack': async ({ root, npm }) => join(root, (await npm(root, 'pack', '--silent')).stdout.trim()),
  'a git URL': ({ root }) => `git+file://${root}`,
};

test.each(Object.keys(sources))('installed from %s, the CLI repairs a repository', async (kind) => {
  const project = publishable();
  const home = join(scratchFolder(), 'tools');
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  await project.npm(home, 'install', await sources[kind](project));

  const modules = join(home, 'node_modules');
  expect(readdirSync(modules).filter((name) => !name.startsWith('.'))).toEqual(['slicewright']);
  expect(readFileSync(join(modules, 'slicewright/dist/THIRD_PARTY_NOTICES.txt'), 'utf8')).toMatch(/^zod \d.*\(MIT\)/m);

  const repo = mathRepo();
  const model = await fixingModel(steps([FIX]));
  const env = { ...cleanEnv, ANTHROPIC_BASE_URL: model.url, ANTHROPIC_API_KEY: DUMMY_KEY };
  const { stdout } = await run(join(modules, '.bin/slicewright'), ['fix-integration', '--json'], {
    cwd: repo.root,
    env,
  });

  expect(JSON.parse(stdout)).toMatchObject({ stopReason: 'green', final: { passed: 2, failed: 0 } });
  expect(repo.git('show', 'HEAD:src/math.js')).toContain('a + b');
});
