import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { authored, learningFile } from '../support/learnings.ts';
import { submit, type Turn } from '../support/model.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';

const at = (name: string) => `docs/solutions/x/${name}.md`;
const nameIn = ({ prompt }: Turn) => /^Learning: .*\/(.*)\.md/.exec(prompt)?.[1];
const store = (bodies: Record<string, string>) =>
  Object.fromEntries(Object.entries(bodies).map(([name, body]) => [at(name), learningFile({}, body)]));
const advise = (advice: Record<string, object>) =>
  scriptedModel((turn) => {
    if (!nameIn(turn)) return submit(authored());
    return submit({ action: 'keep', reason: 'Checked: issue #4.', certain: true, ...advice[nameIn(turn)] });
  });
const CODE = { 'lib/tax.js': 'export const roundOnce = true;\n' };
const evidence = [{ file: 'lib/tax.js', line: 1, quote: 'roundOnce = true' }];

test('takes each of the five actions in one commit', async () => {
  const repo = scratchRepo({
    ...CODE,
    ...store({
      kept: 'True.',
      moved: '`src/tax.js`',
      home: 'A',
      twin: 'B',
      wrong: 'Round each.',
      gone: '`src/fax.js`',
    }),
    'docs/guide.md': 'See [it](solutions/x/twin.md#top).',
    'docs/solutions/README.md': '- [Gone](x/gone.md)\n- [Kept](x/kept.md)\n',
  });
  const model = await advise({
    moved: { action: 'update', edits: [{ old: 'src/tax.js', new: 'lib/tax.js' }] },
    twin: { action: 'consolidate', into: at('home') },
    home: { action: 'keep' },
    wrong: { action: 'replace', evidence },
    gone: { action: 'delete' },
  });
  const { code, json } = await runCli(repo.root, ['refresh-learnings', '--json'], { model });

  expect(code).toBe(0);
  expect(json.counts).toEqual({ keep: 2, update: 1, consolidate: 1, replace: 1, delete: 1, stale: 0 });
  expect(repo.git('rev-parse', 'HEAD^')).toBe(repo.first);
  expect(repo.read(at('kept'))).toBe(learningFile({}, 'True.'));
  expect(repo.read(at('moved'))).toBe(learningFile({}, '`lib/tax.js`'));
  expect(repo.read(at('wrong'))).not.toContain('Round each.');
  expect(repo.read(at('home'))).toContain('Round the total.');
  expect([repo.exists(at('twin')), repo.exists(at('gone'))]).toEqual([false, false]);
  expect(repo.read('docs/guide.md')).toBe('See [it](solutions/x/home.md#top).');
  expect(repo.read('docs/solutions/README.md')).toBe('- [Kept](x/kept.md)\n');
  expect(model.turns.find((turn) => nameIn(turn) === 'moved').prompt).toContain('It may now be lib/tax.js');
  expect(new Set(model.turns.flatMap((turn) => turn.tools))).toEqual(
    new Set(['read_file', 'list_files', 'search', 'submit']),
  );
  expect((await runCli(repo.root, ['learnings', 'check'])).code).toBe(0);
});

test('marks a learning stale on thin evidence or a real citation, and only once', async () => {
  const bodies = {
    cited: '`src/a.js` [b](chained.md)',
    chained: '`src/b.js`',
    alive: '`lib/tax.js`',
    unsure: '',
    lied: '',
  };
  const repo = scratchRepo({ ...CODE, ...store(bodies), 'lib/b.js': `// See ${at('cited')}` });
  const model = await advise({
    chained: { action: 'delete' },
    cited: { action: 'delete' },
    alive: { action: 'delete', evidence },
    unsure: { action: 'replace', evidence, certain: false },
    lied: { action: 'replace', evidence: [{ ...evidence[0], quote: 'roundEach = true' }] },
  });
  const { json } = await runCli(repo.root, ['refresh-learnings', '--json'], { model });

  expect(json.counts).toMatchObject({ stale: 5, delete: 0, replace: 0 });
  expect(repo.read(at('cited'))).toMatch(
    /status: stale\nstale_reason: ".*lib\/b.js cites it.*#4."\nstale_date: "\d{4}-\d\d-\d\d"/,
  );
  expect((await runCli(repo.root, ['refresh-learnings', '--json'], { model })).json.stopReason).toBe('unchanged');
});

test('a file that is edited in place keeps its encoding and line ends', async () => {
  const latin1 = (text: string) => Buffer.from(text, 'latin1');
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const repo = scratchRepo({
    ...CODE,
    ...store({ gone: '`src/fax.js`', home: 'A', twin: 'B' }),
    [at('moved')]: utf16(learningFile({}, '`src/tax.js`')),
    [at('unsure')]: '\uFEFF---\rmodule: Shop\r---\rText\r',
    'docs/guide.md': latin1('[Café](solutions/x/twin.md)'),
    'docs/solutions/README.md': latin1('- [Gone](x/gone.md)\r- [Café](x/moved.md)\r'),
  });
  const model = await advise({
    gone: { action: 'delete' },
    moved: { action: 'update', edits: [{ old: 'src/tax.js', new: 'lib/tax.js' }] },
    twin: { action: 'consolidate', into: at('home') },
    unsure: { certain: false },
  });
  await runCli(repo.root, ['refresh-learnings'], { model });

  const bytesOf = (path: string) => readFileSync(join(repo.root, path));
  expect(bytesOf('docs/solutions/README.md')).toEqual(latin1('- [Café](x/moved.md)\r'));
  expect(bytesOf('docs/guide.md')).toEqual(latin1('[Café](solutions/x/home.md)'));
  expect(bytesOf(at('moved'))).toEqual(utf16(learningFile({}, '`lib/tax.js`')));
  expect(repo.read(at('unsure'))).toMatch(/^\uFEFF---\rmodule: Shop\rstatus: stale\r[^\n]*---\rText\r$/);
});

test('two learnings that each name the other leave one', async () => {
  const repo = scratchRepo(store({ a: 'A', b: 'B' }));
  const model = await advise({
    a: { action: 'consolidate', into: at('b') },
    b: { action: 'consolidate', into: at('a') },
  });
  await runCli(repo.root, ['refresh-learnings'], { model });
  expect(repo.git('ls-files')).toBe(at('b'));
});

test('a broad refresh starts with the densest cluster, and a failed investigator is not a keep', async () => {
  const quiet = Object.fromEntries(
    [...'abcdef'].map((name) => [name, name === 'a' ? '`src/a.js` `src/b.js` `src/c.js`' : '']),
  );
  const dense = [...'xyz'].map((name) => [at(name), learningFile({ module: 'Fax' }, '`src/fax.js`')]);
  const config = { learnings: { 'refresh-limit': 4 }, limits: { workers: 1 } };
  const repo = scratchRepo({ ...store(quiet), ...Object.fromEntries(dense) }, config);
  const model = await scriptedModel((turn) =>
    nameIn(turn) === 'y' ? { stopReason: 'refusal' } : submit({ action: 'keep', reason: 'True.', certain: true }),
  );
  const { code, json } = await runCli(repo.root, ['refresh-learnings', '--json'], { model });

  expect(model.turns.map(nameIn).join('')).toBe('xyza');
  expect([code, json.counts.keep, json.failed.length, json.notReached]).toEqual([1, 3, 1, 5]);
  expect((await runCli(repo.root, ['refresh-learnings', 'fax', '--json'], { model })).json.counts.keep).toBe(2);
  expect((await runCli(repo.root, ['refresh-learnings', 'no/such'])).code).toBe(2);
});
