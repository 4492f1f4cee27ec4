import { expect, test } from 'vitest';
import { Draft } from '../../src/repo/draft.ts';
import { Repo } from '../../src/repo/repo.ts';
import { runnerScripts } from '../../src/suite/commands.ts';
import { cleanEnv, scratchRepo } from '../support/scratch.ts';

const FILES = ['harness.js', 'ci.sh', 'runTests.js', 'runtests.py', 'server.js', 'checkout.js', 'runtime.js'];

test.each([
  ['node harness.js', [], ['harness.js']],
  ['CI=1 node --no-warnings ./harness.js --json > out.json 2>&1', [], ['harness.js']],
  ['./ci.sh', [], ['ci.sh']],
  ['npm run -s all', [], ['harness.js']],
  ['node server.js & node runTests.js', ['python3 runtests.py'], ['runTests.js', 'runtests.py']],
  ['node runtime.js && vitest', ['node --check checkout.js', 'node server.js'], []],
  ['node --test server.js', [], []],
])('the runner scripts of %j with the checks %j are %j', async (command, checks, expected) => {
  const { root, first } = scratchRepo({
    ...Object.fromEntries(FILES.map((path) => [path, ''])),
    'package.json': JSON.stringify({ scripts: { all: 'node harness.js' } }),
  });
  const files = await Draft.open(await Repo.open(root, cleanEnv), first);
  expect(await runnerScripts(command, checks, files)).toEqual(expected);
});
