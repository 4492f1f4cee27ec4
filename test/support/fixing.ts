// A tiny project with real node:test tests, and a scripted model that fixes it.
import { spawnSync } from 'node:child_process';
import { call, type Reply, submit, type Turn } from './model.ts';
import { runCli, scratchRepo, scriptedModel } from './scratch.ts';

/** CI never skips the sandbox's tests. */
export const noSandbox =
  !process.env.CI && spawnSync('bwrap', ['--unshare-all', '--ro-bind', '/', '/', 'true']).status !== 0;

export const testFile = (body: string, imports = "import * as math from '../src/math.js';") =>
  `import assert from 'node:assert';\nimport test from 'node:test';\n${imports}\n${body}\n`;

export const MATH = 'export const add = (a, b) => a - b;\nexport const double = (a) => a * 2;\n';

export const PROJECT_FILES = {
  'package.json': '{ "type": "module" }\n',
  '.gitignore': 'build/\n.env\n',
  'src/math.js': MATH,
  'test/math.test.js': testFile(
    "test('adds', () => assert.equal(math.add(20, 3), 23));\ntest('doubles', () => assert.equal(math.double(4), 8));",
  ),
};

export const SUITE = { command: 'node --test --test-reporter=tap test/*.test.js' };

export const mathRepo = (files = {}, config = {}) =>
  scratchRepo({ ...PROJECT_FILES, ...files }, { ...config, suite: { ...SUITE, ...config.suite } });

export const edit = (old: string, replacement: string, path = 'src/math.js') =>
  call('edit_file', { path, old, new: replacement });
export const write = (path: string, content: string) => call('write_file', { path, content });
export const FIX = edit('a - b', 'a + b');
export const FIXED = call('submit', { outcome: 'fixed', reason: 'Corrected it.', hypothesis: 'A wrong operator.' });
export const PARKED = call('submit', { outcome: 'parked', reason: 'Decide the rule.', hypothesis: 'Tests disagree.' });
export const GENUINE = submit({ verdict: 'genuine', reason: 'It is general.' });

export const isReviewer = (turn: Turn) => turn.answerFields.includes('verdict');
export const targetOf = (turn: Turn) => /^Target: (.*)$/m.exec(turn.prompt)?.[1];

type Script = (turn: Turn) => Reply | Promise<Reply>;

export const fixingModel = (fixer: Script, reviewer: Script = () => GENUINE) =>
  scriptedModel((turn) => (isReviewer(turn) ? reviewer(turn) : fixer(turn)));

/** A fixer that makes these calls, one list a turn, and then says that it has fixed the test. */
export const steps =
  (...turns: object[][]): Script =>
  (turn) => ({ tools: turns[turn.index] ?? [FIXED] });

export async function fix(repo: { root: string }, fixer: Script, { reviewer = undefined, env = {} } = {}) {
  const model = await fixingModel(fixer, reviewer);
  const run = await runCli(repo.root, ['fix-integration', '--json'], { model, env });
  const heard = model.turns.flatMap((turn) => turn.results.map(({ text }) => text));
  return { ...run, model, heard, fixers: model.turns.filter((turn) => turn.index === 0 && !isReviewer(turn)) };
}

/** Three files with one fault each, whose tests fail with three different errors. */
export const THREE_FAULTS = {
  'src/math.js': MATH.replace('a - b', 'a + b'),
  ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`src/${name}.js`, 'export const ready = false;\n'])),
  'test/parts.test.js': testFile(
    ['a', 'b', 'c']
      .map((name) => `test('${name}', () => assert.ok(${name}.ready, 'part ${name} is not ready'));`)
      .join('\n'),
    ['a', 'b', 'c'].map((name) => `import * as ${name} from '../src/${name}.js';`).join('\n'),
  ),
};
export const mend = (turn: Turn): Reply => ({
  tools: [edit('false', 'true', `src/${targetOf(turn).at(-1)}.js`), FIXED],
});
