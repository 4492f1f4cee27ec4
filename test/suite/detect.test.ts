import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { detectRunner } from '../../src/suite/detect.ts';
import { readReports } from '../../src/suite/reports/read.ts';
import { cleanEnv, PROJECT, scratchRepo } from '../support/scratch.ts';

const detect = (files: Record<string, string>) =>
  detectRunner({ paths: Object.keys(files), read: async (path) => files[path] });
const scripts = (test: string, more = {}) => ({ 'package.json': JSON.stringify({ scripts: { test, ...more } }) });

describe('detection', () => {
  it.each([
    [
      scripts('tsc && vitest --watch --config v.ts --reporter dot'),
      'vitest',
      /^vitest run --config v.ts --reporter=default/,
    ],
    [
      scripts('npm run unit -- --bail 1', { unit: 'TZ=UTC jest -i --coverage' }),
      'jest',
      /^TZ=UTC jest -i --ci .*--json/,
    ],
    [scripts('nyc --reporter=lcov mocha -R spec "a b/*.js"'), 'mocha', /^mocha "a b\/\*.js" --reporter json$/],
    [scripts("nyc tape 'test/**/*.js' | tap-spec"), 'tape', /^tape 'test\/\*\*\/\*.js'$/],
    [
      scripts('c8 node --import tsx --test --test-reporter spec t/'),
      'node:test',
      /^node --import tsx --test --test-reporter=tap t\/$/,
    ],
    [scripts('nyc --require tsx mocha t/'), 'mocha', /^mocha t\/ --reporter json$/],
    [scripts('playwright test --project=firefox'), 'Playwright', /playwright test --project=firefox --reporter=json$/],
    [{ 'package.json': '\ufeff{"devDependencies":{"jest":"1"}}' }, 'jest', /^jest /],
    [{ 'a.test.mjs': "import test from 'node:test';" }, 'node:test', /^node --test /],
    [{ 'tests/test_a.py': '', 'uv.lock': '' }, 'pytest', /^uv run .*pytest .*--junitxml/],
    [{ 'go.mod': '', 'package.json': '{}' }, 'go test', /^go test -json/],
    [{ 'pom.xml': '', mvnw: '' }, 'Maven', /^\.\/mvnw /],
    [{ 'build.gradle.kts': '' }, 'Gradle', /^gradle .* test$/],
  ])('finds runner %#', async (files, runner, command) => {
    expect(await detect(files)).toMatchObject({ runner, command: expect.stringMatching(command) });
  });

  it.each([{}, scripts('echo use jest && exit 1'), scripts('npm test'), { 'package.json': '{' }])(
    'finds none in project %#',
    async (files) => expect(await detect(files)).toBeUndefined(),
  );

  it('installs with the package manager whose lock file is there', async () => {
    const manifest = { 'package.json': '{"devDependencies":{"vitest":"4"}}' };
    expect((await detect({ ...manifest, 'package-lock.json': '' })).setup).toBe('npm ci');
    expect((await detect({ ...manifest, 'pnpm-lock.yaml': '' })).setup).toMatch(/^pnpm install/);
  });
});

describe('the detected command, run for real', () => {
  async function run(files: Record<string, string>) {
    const { command, report } = await detect(files);
    const repo = scratchRepo(files);
    const modules = join(PROJECT, 'node_modules');
    const env = { ...cleanEnv, PATH: `${modules}/.bin:${cleanEnv.PATH}`, NODE_PATH: modules };
    const { stdout } = spawnSync('sh', ['-c', command], { cwd: repo.root, env });
    return readReports([{ name: 'report', bytes: report ? Buffer.from(repo.read(report)) : stdout }], repo.root);
  }

  it('vitest', async () => {
    const results = await run({
      ...scripts('vitest --globals'),
      'a.test.js': "describe('s', () => {\n  it('a', () => expect(1).toBe(2));\n});",
      'b.test.js': 'import "./missing.js";',
    });
    expect(results).toMatchObject({
      tests: [{ id: 'a.test.js > s > a', status: 'failed', file: 'a.test.js', line: 2 }],
      suiteErrors: [{ id: 'b.test.js', message: expect.stringContaining('missing.js') }],
    });
  });

  it('node:test', async () => {
    const { tests } = await run({
      'a.test.mjs': `import { before, describe, it } from 'node:test';
        describe('s', () => { it('a', () => console.log('not ok 9')); });
        describe('h', () => { before(() => { throw new Error('no database'); }); it('b', () => {}); });`,
      'b.test.mjs': 'import "./missing.js";',
      'c.test.mjs': 'process.exit(0);',
    });
    expect(tests).toMatchObject([
      { id: 's > a', status: 'passed' },
      { id: 'h > b', status: 'failed', file: 'a.test.mjs', message: expect.stringContaining('no database') },
      { id: 'b.test.mjs', status: 'failed', placeholder: true, message: expect.stringContaining('missing.js') },
      { id: 'c.test.mjs', status: 'passed', placeholder: true },
    ]);
  });

  it('tape', async () => {
    const { tests } = await run({
      ...scripts('tape t.js'),
      't.js':
        "require('tape')('parse', async (t) => {\n t.deepEqual([1], [1]);\n t.deepEqual([1], [2]);\n throw new Error('boom');\n});",
    });
    expect(tests).toMatchObject([
      { id: 'parse > should be deeply equivalent', status: 'passed' },
      { id: 'parse > should be deeply equivalent [2]', status: 'failed', file: 't.js', line: 3 },
      { id: 'parse > Error: boom', status: 'failed', placeholder: true },
    ]);
  });
});
