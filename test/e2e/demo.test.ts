import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { cleanEnv, PROJECT } from '../support/scratch.ts';

test('the demo repairs, plans and retires with no key, and says that it replays', { timeout: 600_000 }, async () => {
  const options = { cwd: PROJECT, env: cleanEnv };
  const { stdout } = await promisify(execFile)(process.execPath, ['scripts/run.js', 'examples/demo/main.ts'], options);
  expect(stdout).toContain('replayed from a model-written recording');
  expect(stdout).toMatch(/fix-integration: 9 fixed, 1 parked[^]*widget\/now-reading\.ts[^]*Commits pushed:\s+\w+ Fix /);
  expect(stdout).toMatch(/plan: lend-a-book scores 100\/100[^]*draft\/lend-a-book\/plan\.md/);
  expect(stdout).toMatch(/retire-session: [^]*released\/search\/COMPLETED\.md/);
});
