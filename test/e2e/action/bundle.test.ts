import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROJECT, scratchFolder } from '../../support/scratch.ts';

const BUNDLE = process.env.SLICEWRIGHT_TEST_BUNDLE;
const check = (folder: string) =>
  spawnSync(process.execPath, [join(PROJECT, 'scripts/bundle.js'), '--check', '--out', folder], { encoding: 'utf8' });

it('builds the same bytes again, and --check fails once they differ', () => {
  const copy = scratchFolder();
  cpSync(BUNDLE, copy, { recursive: true });
  expect(check(copy).status).toBe(0);
  appendFileSync(join(copy, 'main.js'), '\n');
  expect(check(copy)).toMatchObject({ status: 1, stderr: expect.stringContaining('stale (main.js)') });
});

it('carries the licences of what it holds, and no path of this machine', () => {
  const read = (name: string) => readFileSync(join(BUNDLE, name), 'utf8');
  expect(read('THIRD_PARTY_NOTICES.txt')).toMatch(/^@anthropic-ai\/sdk [\d.]+ \(Apache-2.0\)\s+Apache License/m);
  expect(readdirSync(BUNDLE).filter((name) => read(name).includes(PROJECT))).toEqual([]);
});

it('says what it is when it is run outside a workflow', () => {
  const { status, stdout } = spawnSync(process.execPath, [join(BUNDLE, 'main.js')], { env: {}, encoding: 'utf8' });
  expect([status, stdout]).toEqual([2, expect.stringContaining('This is a GitHub Action')]);
});
