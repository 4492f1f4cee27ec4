import { expect, it } from 'vitest';
import { runCli, scratchRepo } from '../support/scratch.ts';

const FILES = {
  'green.tap': '1..2\nok 1 a\nok 2 b # SKIP\n',
  'red.xml': '<testsuite><testcase name="c"><failure>1 is not 2\n::error::x</failure></testcase></testsuite>',
  'bail.tap': '1..2\nok 1 a\nBail out!\n',
  'none.xml': '<testsuites/>',
  'notes.txt': 'Hello',
};

it('merges reports into one JSON object', async () => {
  const { code, json } = await runCli(scratchRepo(FILES).root, ['results', 'green.tap', 'red.xml', '--json']);
  expect(code).toBe(1);
  expect(json).toMatchObject({ passed: 1, failed: 1, skipped: 1, suiteErrors: [] });
  expect(json.tests.at(-1)).toMatchObject({ id: 'c', status: 'failed', message: '1 is not 2\n::error::x' });
});

it('prints failures as text that is no workflow command', async () => {
  const { stdout } = await runCli(scratchRepo(FILES).root, ['results', '-'], { input: FILES['red.xml'] });
  expect(stdout).toBe('FAIL c\n    1 is not 2\n    : :error::x\n\n0 passed, 1 failed, 0 skipped\n');
});

it.each([
  ['green.tap', 0, '1 passed'],
  ['bail.tap', 1, '1 suite error'],
  ['none.xml', 1, 'No test ran'],
  ['notes.txt', 2, 'Cannot read notes.txt: it holds no whole test report'],
  ['gone.xml', 2, 'no such file'],
])('on %s exits with %i', async (file, status, words) => {
  const { code, stdout, stderr } = await runCli(scratchRepo(FILES).root, ['results', file]);
  expect([code, stdout + stderr]).toEqual([status, expect.stringContaining(words)]);
});
