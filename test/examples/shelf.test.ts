import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FAULTS, repairedFiles } from '../../examples/demo/recording/fixes.ts';
import { sampleFiles, sampleRepo } from '../../examples/demo/sample-app.ts';
import { cleanEnv, scratchFolder } from '../support/scratch.ts';

function runSuite(files?: Record<string, string>) {
  const repo = sampleRepo(scratchFolder(), files);
  spawnSync('npm', ['test'], { cwd: repo.root, env: cleanEnv });
  const report = JSON.parse(readFileSync(join(repo.root, 'reports/last-run.json'), 'utf8'));
  const tests = report.testResults.flatMap((file) => file.assertionResults);
  const failed = tests.filter(({ status }) => status === 'failed').map(({ title }) => title);
  return { repo, total: tests.length, failed };
}

test('the sample app starts with exactly the failures that the recording knows', () => {
  const { repo, total, failed } = runSuite();
  expect(total).toBe(30);
  expect(failed.sort()).toEqual(FAULTS.flatMap((fault) => fault.tests).sort());
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('with its five faults repaired, the sample app passes its suite and its type check', () => {
  const { repo, total, failed } = runSuite(repairedFiles(sampleFiles()));
  expect({ total, failed }).toEqual({ total: 30, failed: [] });
  const types = spawnSync('npm', ['run', '--silent', 'typecheck'], { cwd: repo.root, env: cleanEnv, encoding: 'utf8' });
  expect(types).toMatchObject({ stdout: '', status: 0 });
});
