import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mathRepo, PROJECT_FILES } from '../support/fixing.ts';
import { DUMMY_KEY, runCli, scratchFolder, scratchRepo, scriptedModel } from '../support/scratch.ts';

const answering = () => scriptedModel(() => ({ text: 'OK' }));
const named = (json, name: string) => json.checks.filter((check) => check.name === name);

test('straight after init it runs the suite, reads its report, tries the key and changes nothing', async () => {
  const repo = scratchRepo(PROJECT_FILES);
  await runCli(repo.root, ['init', '--action', 'acme/slicewright@v0']);
  const before = repo.git('status', '--porcelain');
  const model = await answering();

  const { code, stdout } = await runCli(repo.root, ['doctor'], { model });

  expect(stdout).toContain('1 passed, 1 failed, 0 skipped');
  expect(stdout).toMatch(/^ok +workflow/m);
  expect(stdout).toMatch(/\nReady\.\n$/);
  expect(code).toBe(0);
  expect(model.turns).toHaveLength(2);
  expect(repo.git('status', '--porcelain')).toBe(before);
});

test('a bad config is named by line, and hides no other fault', async () => {
  const repo = scratchRepo({
    '.github/slicewright.yml': 'suite:\n  comand: npm test\n',
    '.github/workflows/slicewright.yml': 'on: [\n',
  });
  const { code, json } = await runCli(repo.root, ['doctor', '--json']);

  expect(code).toBe(2);
  expect(named(json, 'config')[0].detail).toMatch(/slicewright\.yml:2: .*Did you mean "command"/);
  expect(named(json, 'workflow')).toMatchObject([{ status: 'fault' }]);
  expect(named(json, 'key')).toMatchObject([{ status: 'fault', fix: expect.stringContaining('ANTHROPIC_API_KEY') }]);
  expect(named(json, 'suite')).toMatchObject([{ status: 'skipped' }]);
});

test.each([
  [{ command: 'no-such-runner' }, 'Install the runner'],
  [{ report: 'out/junit.xml' }, 'set suite.report'],
  [{ command: 'sleep 60', 'timeout-seconds': 0.2 }, 'watch mode'],
  [{ setup: 'exit 7' }, 'suite.setup'],
])('a suite with %j is a fault, with its fix', async (suite, fix) => {
  const { code, json } = await runCli(mathRepo({}, { suite }).root, ['doctor', '--json'], { model: await answering() });
  expect(code).toBe(1);
  expect(json.checks.filter(({ status }) => status === 'fault')).toMatchObject([
    { name: 'suite', fix: expect.stringContaining(fix) },
  ]);
});

test('a refused key is a fault and is not shown; idle globs, unset variables and failing checks are warnings', async () => {
  const config = { scope: { write: ['source/**', 'src/**'] }, suite: { env: ['DB_URL'], checks: { types: 'false' } } };
  const error = { status: 401, type: 'authentication_error', message: `${DUMMY_KEY} is unknown` };
  const model = await scriptedModel(() => ({ error }));

  const { code, json, stdout } = await runCli(mathRepo({}, config).root, ['doctor', '--json'], { model });

  expect(code).toBe(1);
  expect(named(json, 'key')[0].detail).toContain('refused the key');
  expect(stdout).not.toContain(DUMMY_KEY);
  expect(named(json, 'config').slice(1)).toMatchObject([
    { status: 'warning', detail: expect.stringContaining('source/**') },
    { status: 'warning', detail: expect.stringContaining('DB_URL') },
  ]);
  expect(named(json, 'check types')).toMatchObject([{ status: 'warning' }]);
});

test('a required sandbox that fails its probe, and an API that is down, are faults', async () => {
  const repo = mathRepo({}, { sandbox: { mode: 'required' } });
  const bin = scratchFolder();
  writeFileSync(join(bin, 'bwrap'), '#!/bin/sh\necho no user namespaces; exit 1\n', { mode: 0o755 });
  const env = { PATH: `${bin}:${process.env.PATH}`, ANTHROPIC_API_KEY: DUMMY_KEY };

  const { json } = await runCli(repo.root, ['doctor', '--json'], { env });

  expect(named(json, 'sandbox')).toMatchObject([{ status: 'fault', fix: expect.stringContaining('bubblewrap') }]);
  expect(named(json, 'key')).toMatchObject([{ status: 'fault', detail: expect.stringContaining('did not answer') }]);
});
