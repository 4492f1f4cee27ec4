import { readdirSync, readFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import {
  edit,
  FIX,
  fix,
  FIXED,
  fixingModel,
  MATH,
  mathRepo,
  mend,
  noSandbox,
  steps,
  SUITE,
  targetOf,
  THREE_FAULTS,
  write,
} from '../../support/fixing.ts';
import { call } from '../../support/model.ts';
import { runCli, startCli } from '../../support/scratch.ts';

const ONE_WORKER = { limits: { workers: 1 } };
const until = (condition: () => boolean) => vi.waitUntil(condition, { timeout: 120_000, interval: 50 });
const never = () => new Promise(() => {});

function isRunning(word: string) {
  return readdirSync('/proc').some((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'latin1').includes(word);
    } catch {
      return false;
    }
  });
}

describe('the model', () => {
  test('is tried again after 429, 529, an error in the stream and a dropped connection', async () => {
    const troubles = [
      { error: { status: 429, type: 'rate_limit_error' } },
      { error: { status: 529, type: 'overloaded_error' } },
      { breakWith: 'overloaded_error' },
      { breakWith: 'drop' },
    ];
    const { json } = await fix(mathRepo(), () => troubles.shift() ?? { tools: [FIX, FIXED] });
    expect(json).toMatchObject({ stopReason: 'green', iterations: 1 });
  });

  test.each([
    ['a bad key', { status: 401, type: 'authentication_error' }, /ANTHROPIC\\?_API\\?_KEY/],
    ['a spend limit', { status: 429, type: 'rate_limit_error', code: 'enforced_spend_limit_reached' }, /spend limit/i],
  ])('%s stops at once, with the cause and the fixes so far', async (_, error, cause) => {
    const repo = mathRepo(THREE_FAULTS, ONE_WORKER);
    const { code, json, fixers } = await fix(repo, (turn) => (targetOf(turn) === 'a' ? mend(turn) : { error }));
    expect([code, json.stopReason, fixers.length, repo.read('src/a.js')]).toEqual([
      3,
      'infra',
      2,
      'export const ready = true;\n',
    ]);
    expect(json.report).toMatch(cause);
  });

  test.each([
    [{ stopReason: 'refusal' }, 'refused'],
    [{ stopReason: 'max_tokens', tools: [FIX, FIXED] }, 'output limit'],
    [{ stopReason: 'model_context_window_exceeded' }, 'context window'],
    [
      { error: { status: 400, type: 'invalid_request_error', message: 'prompt is too long: 2000000 tokens' } },
      'context window',
    ],
    [{ tools: [{ name: 'edit_file', rawInput: '{"path": nonsense' }] }, 'not valid'],
    [{ text: 'All fixed!' }, 'without calling submit'],
  ])('%j parks the test', async (reply, words) => {
    const { json } = await fix(mathRepo(), () => reply);
    expect(json).toMatchObject({ fixed: [], parked: [{ reason: expect.stringContaining(words) }] });
  });

  test('can repair a malformed call, and never gets half a surrogate pair', async () => {
    const repo = mathRepo({ 'faces.txt': `a${'😀'.repeat(40_000)}` });
    const { json, model } = await fix(
      repo,
      steps(
        [call('submit', { outcome: 'done' }), call('edit_file', { path: 3 }), call('read_file', { path: 'faces.txt' })],
        [FIX],
      ),
    );
    expect(model.turns[1].results.map(({ isError }) => isError)).toEqual([true, true, false]);
    expect(json.stopReason).toBe('green');
  });

  test('is never free when its price is unknown', async () => {
    const { json } = await fix(mathRepo({}, { models: { default: 'local-model' } }), steps([FIX]));
    expect(json.usage.costUsd).toBeGreaterThan(0);
    expect(json.report).toContain('has no price');
  });
});

describe.for(['off', 'required'])('with the sandbox %s', (mode) => {
  const sandbox = { mode };
  const skip = process.platform !== 'linux' || (mode === 'required' && noSandbox);
  const daemon = (word: string) => `setsid node -e "setInterval(() => {}, 1000)" ${word} &`;

  test('a hung suite is killed with all that it started', { skip }, async () => {
    const word = randomUUID();
    const repo = mathRepo({}, { sandbox, suite: { command: `${daemon(word)} sleep 600`, 'timeout-seconds': 1 } });
    const { json } = await runCli(repo.root, ['fix-integration', '--json']);
    expect(json.report).toContain('timed out after 1 s');
    await until(() => !isRunning(word));
  });

  test('a server that holds the pipe, and a flood of output, hold nothing up', { skip }, async () => {
    const word = randomUUID();
    const command = `${daemon(word)} head -c 300000000 /dev/zero >&2; ${SUITE.command} > /dev/stdout`;
    const { json } = await fix(mathRepo({}, { sandbox, suite: { command } }), steps([FIX]), {
      env: { NODE_OPTIONS: '--max-old-space-size=100' },
    });
    expect(json.stopReason).toBe('green');
    await until(() => !isRunning(word));
  });

  test(
    "after SIGKILL with a draft on disk, the next run recovers, resumes and keeps the user's edits",
    { skip },
    async () => {
      const word = randomUUID();
      const repo = mathRepo(
        { ...THREE_FAULTS, 'README.md': 'Hello' },
        { ...ONE_WORKER, sandbox, suite: { command: `${SUITE.command} # ${word}` } },
      );
      const hangs =
        "import fs from 'node:fs'; fs.writeFileSync('hanging', ''); setInterval(() => {}, 1000); export const ready = 1;";
      const model = await fixingModel((turn) =>
        targetOf(turn) === 'a'
          ? mend(turn)
          : { tools: [write('src/b.js', hangs), write('src/new/extra.js', ''), FIXED] },
      );
      const { child, done } = startCli(repo.root, ['fix-integration'], { model });
      await until(() => repo.exists('hanging'));
      child.kill('SIGKILL');
      await done;
      await until(() => !isRunning(word));
      repo.write({ 'README.md': 'My edit', 'mine.txt': 'My file' });

      const refused = await runCli(repo.root, ['fix-integration']);
      expect(refused.stdout).toContain('tracked files: README.md.');
      expect([repo.read('README.md'), repo.read('mine.txt'), repo.read('src/b.js'), repo.exists('src/new')]).toEqual([
        'My edit',
        'My file',
        THREE_FAULTS['src/b.js'],
        false,
      ]);

      repo.commit();
      const { json, fixers } = await fix(repo, mend);
      expect(fixers.map(targetOf)).toEqual(['b', 'c']);
      expect(json.fixed.map(({ test }) => test)).toEqual(['a', 'b', 'c']);
      expect(repo.git('for-each-ref', 'refs/slicewright')).toBe('');
    },
  );
});

test('a draft that hangs the suite is at fault, not the machine', async () => {
  const repo = mathRepo(
    {},
    {
      suite: {
        command: `grep -q hang src/math.js && sleep 600; echo "not ok - adds"; echo 1..1`,
        'timeout-seconds': 4,
      },
    },
  );
  const { json } = await fix(repo, steps([write('src/math.js', '// hang')]));
  expect(json).toMatchObject({ stopReason: 'all-parked', parked: [{ reason: expect.stringContaining('"timeout"') }] });
});

/** Starts a run that fixes `a` and then waits on the model for ever. */
async function startAndFixOne(repo) {
  const model = await fixingModel((turn) => (targetOf(turn) === 'a' ? mend(turn) : never()));
  const cli = startCli(repo.root, ['fix-integration', '--json'], { model });
  await until(() => model.turns.some((turn) => targetOf(turn) === 'b'));
  return cli;
}

test.each(['SIGINT', 'SIGTERM'])(
  '%s ends with a report and the fixes so far, and a second run meanwhile is refused',
  async (signal) => {
    const repo = mathRepo(THREE_FAULTS, ONE_WORKER);
    const { child, done } = await startAndFixOne(repo);
    const second = await runCli(repo.root, ['fix-integration']);
    expect([second.code, second.stderr]).toEqual([2, expect.stringContaining('Another run')]);
    child.kill(signal);
    expect((await done).json).toMatchObject({ stopReason: 'cancelled', fixed: [{ test: 'a' }] });
    expect(repo.git('log', '--format=%s')).toBe('Fix a\nStart');
  },
);

describe('a checkpoint', () => {
  const checkpointOf = async (repo) => {
    const { child, done } = await startAndFixOne(repo);
    child.kill('SIGKILL');
    await done;
    return repo.git('for-each-ref', '--format=%(refname)', 'refs/slicewright');
  };

  test('is dropped when the branch was rewritten', async () => {
    const repo = mathRepo(THREE_FAULTS, ONE_WORKER);
    await checkpointOf(repo);
    repo.git('-c', 'user.name=T', '-c', 'user.email=t@example.com', 'commit', '--amend', '-m', 'Rewritten');
    const { json, fixers } = await fix(repo, mend);
    expect(fixers.map(targetOf)).toEqual(['a', 'b', 'c']);
    expect(json.report).toContain('has been rewritten');
  });

  test.each([
    [
      'is delivered when it is already green',
      Object.fromEntries(['a', 'b', 'c'].map((n) => [`src/${n}.js`, 'export const ready = true;'])),
      0,
      'Resumed',
    ],
    ['is judged anew', { 'test/parts.test.js': '' }, 3, 'rule `protected`'],
  ])('%s', async (_, files, iterations, words) => {
    const repo = mathRepo(THREE_FAULTS, ONE_WORKER);
    const ref = await checkpointOf(repo);
    repo.git('update-ref', ref, repo.commit(files));
    repo.git('reset', '-q', '--hard', repo.first);
    const { json } = await fix(repo, mend);
    expect(json).toMatchObject({ stopReason: 'green', iterations });
    expect(json.report).toContain(words);
    expect([repo.read('src/c.js'), repo.read('test/parts.test.js')]).toEqual([
      expect.stringContaining('true'),
      THREE_FAULTS['test/parts.test.js'],
    ]);
  });
});

describe('a commit made while the job ran', () => {
  const meanwhile = (repo, files) => () => (
    repo.commit(files, 'Theirs'),
    {
      tools: [
        edit('a - b', 'a + b + offset'),
        edit('export const add', "import { offset } from './offset.js';\nexport const add"),
        FIXED,
      ],
    }
  );
  const files = { 'src/offset.js': 'export const offset = 0;' };

  test('is merged, and the suite runs again', async () => {
    const repo = mathRepo(files);
    const { json } = await fix(repo, meanwhile(repo, { 'README.md': 'Theirs' }));
    expect(json).toMatchObject({ status: 'success', suiteRuns: 3 });
    expect([repo.read('README.md'), repo.read('src/math.js')]).toEqual(['Theirs', expect.stringContaining('a + b')]);
  });

  test.each([
    ['conflicts', { 'src/math.js': MATH.replace('a - b', 'b - a') }],
    ['breaks the fix', { 'src/offset.js': 'export const offset = 1;' }],
  ])('sends the work to a side branch when it %s', async (_, theirs) => {
    const repo = mathRepo(files);
    const { code, json } = await fix(repo, meanwhile(repo, theirs));
    const aside = repo.git('branch', '--list', '--format=%(refname:short)', 'slicewright/*');
    expect([code, json.status, repo.git('log', '-1', '--format=%s'), repo.git('rev-parse', aside)]).toEqual([
      1,
      'partial',
      'Theirs',
      json.fixed[0].commit,
    ]);
    expect(json.report).toContain(aside);
  });
});

test("half a surrogate pair in the model's own reply does not end the job", async () => {
  const { json } = await fix(mathRepo(), steps([FIX, call('search', { pattern: '\ud83d' })]));
  expect(json.stopReason).toBe('green');
});
