import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { authored, learningFile } from '../support/learnings.ts';
import { submit } from '../support/model.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';

const S = 'docs/solutions';

test('search finds every kind of file, uncommitted, from a subfolder and outside git', async () => {
  const repo = scratchRepo({ 'src/a.ts': '' });
  repo.write({
    [`${S}/valid.md`]: learningFile({ title: 'Webhook retries' }),
    [`${S}/a/broken.md`]: '---\ntitle: Error: webhook [\n---\n',
    [`${S}/a/none.md`]: 'About a webhook.',
    [`${S}/a/wide.md`]: Buffer.from('\uFEFF# Webhooks\r\n', 'utf16le'),
    [`${S}/a/other.md`]: 'Nothing.',
  });
  rmSync(join(repo.root, '.git'), { recursive: true });
  const { code, json } = await runCli(join(repo.root, 'src'), ['learnings', 'search', 'retrying webhooks', '--json']);
  expect(code).toBe(0);
  expect(json.matches).toHaveLength(4);
  expect(json.matches[0]).toEqual({ path: `${S}/valid.md`, title: 'Webhook retries', score: expect.any(Number) });
  expect((await runCli(repo.root, ['learnings', 'search', ' '])).code).toBe(2);
});

test('check lists each kind of problem, and exits with 1', async () => {
  const text = learningFile({ severity: 'dire' }, '`src/gone.ts` [b](b.md)').replace('Shop', 'Shop #2');
  const repo = scratchRepo({ [`${S}/a.md`]: text, [`${S}/README.md`]: '# Index' });
  const { code, json } = await runCli(repo.root, ['learnings', 'check', '--json']);
  expect(code).toBe(1);
  expect(json.problems.map(({ line, kind }) => `${line} ${kind}`)).toEqual([
    '2 cut-value',
    '6 schema',
    '9 dead-link',
    '9 dead-path',
  ]);
});

test("learn writes from the last run's commits, repairs a fault, and then updates the same file", async () => {
  const files = { 'src/tax.js': 'old', [`${S}/ui-bugs/a.md`]: learningFile({ component: 'background_job' }) };
  const repo = scratchRepo(files, { scope: { write: ['src/**'], hide: ['private/**'] } });
  repo.git('switch', '-qc', 'run');
  repo.commit({ 'src/tax.js': 'roundOnce()', 'private/x': 'unseen' }, 'Round tax once');
  const head = repo.commit({ 'src/b.js': 'b' }, 'Second fix');
  repo.git('switch', '-q', 'main');
  repo.git('merge', '--ff-only', head);
  const model = await scriptedModel(({ index }) => submit(authored(index === 0 ? { symptoms: [] } : {})));

  const first = await runCli(repo.root, ['learn', '--json'], { model });
  const path = `${S}/logic-errors/round-tax-once-on-the-total.md`;
  expect(first.json).toMatchObject({
    status: 'success',
    action: 'created',
    path,
    commit: repo.git('rev-parse', 'HEAD'),
  });
  expect(model.turns[0].prompt).toMatch(/Round tax once[^]*Second fix[^]*\+roundOnce/);
  expect(model.turns[0].prompt).not.toMatch(/unseen|private/);
  expect(model.turns[1].results[0].text).toContain('symptoms is missing');
  expect(parse(repo.read(path).split('---\n')[1])).toMatchObject({
    component: 'background_job',
    tags: ['tax-rounding', 'money'],
  });
  expect((await runCli(repo.root, ['learnings', 'check'])).code).toBe(0);

  const reviser = await scriptedModel(() => submit(authored({ title: 'Better', updates: path })));
  const second = await runCli(repo.root, ['learn', 'tax rounding again', '--json'], { model: reviser });
  expect(reviser.turns[0].prompt).toContain(`<existing_learning path="${path}">`);
  expect(second.json).toMatchObject({ action: 'updated', path });
  expect(repo.git('show', '--name-status', '--format=')).toBe(`M\t${path}`);
});

test("learn never overwrites the user's own file, and writes nothing when it has no source or no answer", async () => {
  const repo = scratchRepo({ 'a.js': '' });
  expect((await runCli(repo.root, ['learn'])).code).toBe(2);
  const refuser = await scriptedModel(() => ({ stopReason: 'refusal' }));
  expect((await runCli(repo.root, ['learn', 'tax'], { model: refuser })).code).toBe(1);

  const path = `${S}/logic-errors/round-tax-once-on-the-total.md`;
  repo.write({ [path]: 'mine' });
  const { json } = await runCli(repo.root, ['learn', 'tax', '--json'], {
    model: await scriptedModel(() => submit(authored())),
  });
  expect([repo.read(path), repo.git('rev-parse', 'HEAD')]).toEqual(['mine', repo.first]);
  expect(repo.git('show', `${json.branch}:${path}`)).toContain('# Round tax once');
});
