import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  ADDED,
  addSentence,
  deepenModel,
  idOf,
  linesIn,
  recommendation,
  sectionIn,
  writing,
} from '../support/deepen.ts';
import { call, submit } from '../support/model.ts';
import { plansBranch } from '../support/plans.ts';
import { runCli, scratchFolder, scratchRepo } from '../support/scratch.ts';
import { planIn } from '../support/slice.ts';
import { NO_SUCH_TOOL, searchFailing, searchFinding } from '../support/web-search.ts';

const PLAN = `---
title: Webhooks
---

# Send webhooks

We tell partners about orders.

## Delivery

Either a queue or a direct call, with Zod 3 for the payload. TBD.

\`\`\`sh
# not a heading
\`\`\`

## Notes

First notes.

## Acceptance Criteria

- [ ] A partner gets each order — once

## Notes

Second notes.
`;
const FILES = {
  'docs/plan.md': PLAN,
  'package.json': '{ "dependencies": { "zod": "^4.0.0" } }',
  'package-lock.json': '{ "packages": { "node_modules/zod": { "version": "4.1.2" } } }',
};
const skill = (name: string, about: string) => `---\nname: ${name}\ndescription: ${about}\n---\nAdvice of ${name}.\n`;
const DELIVERY = 2;
const onDelivery = () => submit({ recommendations: [recommendation(DELIVERY)], left_out: 0 });
const withoutRecord = (text: string) => text.replace(/## Decision Record[^]*decision-record -->\s+/, '');

function deepen(repo, model, args = ['docs/plan.md'], home = scratchFolder()) {
  return runCli(repo.root, ['deepen', ...args, '--json'], { model, env: { HOME: home } });
}

test('edits the file, commits nothing, keeps other sections to the byte, and replaces its record', async () => {
  const original = `\uFEFF${PLAN.replaceAll('\n', '\r\n')}`;
  const repo = scratchRepo({ ...FILES, 'docs/plan.md': original });
  const model = await deepenModel({ researcher: onDelivery });
  const { code, json } = await deepen(repo, model);

  expect([code, json.stopReason, json.changed]).toEqual([0, 'deepened', [DELIVERY]]);
  const text = repo.read('docs/plan.md');
  expect(withoutRecord(text)).toBe(original.replace('```\r\n\r\n', `$&${ADDED}\r\n\r\n`));
  expect(text).not.toMatch(/[^\r]\n/);
  expect(text).toContain('Bound the retries (security, architecture, performance, challenger, docs zod)');
  expect(text).toContain('Backoff. **Stopgap:** A fixed wait.');
  expect(json.report).toContain('The plan says zod 3, but package-lock.json has 4.1.2.');
  expect(json.report).toContain('| security researcher | none | 1 recommendation, 0 left out |');
  expect([repo.git('status', '--porcelain'), repo.git('rev-parse', 'HEAD')]).toEqual([' M docs/plan.md', repo.first]);
  expect(model.turns.flatMap(({ tools }) => tools)).not.toEqual(expect.arrayContaining(['web_search']));
  const [reviewer] = model.of('reviewer');
  expect([reviewer.tools, reviewer.prompt.includes('Bound the retries')]).toEqual([['submit'], false]);

  await deepen(repo, await deepenModel({ writer: (turn) => submit({ ...addSentence(turn), fast_follows: ['New.'] }) }));
  const again = repo.read('docs/plan.md');
  expect(again.match(/Decision Record/g)).toHaveLength(1);
  expect([again.includes('- New.'), again.includes('Count the retries')]).toEqual([true, false]);
});

test('seats matching skills, agents and learnings, four at a time, and --all lifts both caps', async () => {
  const home = scratchRepo({ '.claude/agents/mine.md': skill('queue-expert', 'Knows brokers') }).root;
  const repo = scratchRepo({
    ...FILES,
    'docs/plan.md': `${PLAN}\n## Storage\n\nRedis 7.\n\n## Rollout\n\nSlowly.\n`,
    '.claude/skills/hooks/SKILL.md': skill('webhooks', 'Signing: and sending'),
    '.agents/skills/ios/SKILL.md': skill('swiftui', 'Use when building iPhone screens'),
    'docs/solutions/logic-errors/queue.md': '---\ntitle: Queue delivery to a partner\n---\nOrders were sent twice.\n',
  });
  const waiting = [];
  let most = 0;
  const model = await deepenModel({
    researcher: async () => {
      // The first reply has to begin before the others start, for the cache.
      if (model.turns.length === 1) return;
      most = Math.max(most, waiting.push(1));
      await new Promise((resolve) => setTimeout(resolve, 50));
      waiting.pop();
    },
  });
  repo.commit({ '.github/slicewright.yml': 'limits: { workers: 16 }' });
  const seated = ({ log }) => log.flatMap(({ worker }) => worker.match(/.*(?= researcher)/) ?? []).sort();

  const { json } = await deepen(repo, model, undefined, home);
  const fixed = ['architecture', 'challenger', 'performance', 'security'];
  expect(seated(json)).toEqual(expect.arrayContaining([...fixed, 'learnings', 'skill webhooks', 'agent queue-expert']));
  expect([seated(json).length, json.researched.length]).toEqual([8, 5]);
  expect(most).toBeLessThanOrEqual(4);
  expect(json.report).toContain('Learnings used: `docs/solutions/logic-errors/queue.md`');
  expect(json.libraries).toContainEqual({ name: 'Redis', version: '7', source: 'plan' });

  const all = await deepen(repo, await deepenModel(), ['docs/plan.md', '--all'], home);
  expect([seated(all.json).length, all.json.researched.length]).toEqual([9, 7]);
});

test('sends back an unknown section, retries a failure once, and docks confidence for no evidence', async () => {
  const repo = scratchRepo(FILES);
  const model = await deepenModel({
    researcher: ({ prompt, index }) => {
      if (prompt.includes('lens is performance')) return { stopReason: 'refusal' };
      if (index > 0) return onDelivery();
      if (prompt.includes('lens is security')) return { tools: [call('read_file', { path: 'package.json' })] };
      return submit({ recommendations: [recommendation(99)], left_out: 0 });
    },
  });
  const { code, json } = await deepen(repo, model);

  expect([code, json.status]).toEqual([1, 'partial']);
  expect(json.report).toContain('The performance researcher failed twice');
  expect(model.turns.filter(({ prompt }) => prompt.includes('lens is performance'))).toHaveLength(2);
  expect(model.turns.some(({ results }) => results[0]?.text.includes('there is no section 99'))).toBe(true);
  const weighed = linesIn(model.of('judge')[0], 'recommendations').map((one) => [one.researcher, one.confidence]);
  expect(Object.fromEntries(weighed)).toEqual({ security: 0.9, architecture: 0.7, challenger: 0.7, 'docs zod': 0.7 });
});

test('ranks sources by what searches returned, and holds both judges to that order', async () => {
  const repo = scratchRepo(
    { ...FILES, '.claude/skills/hooks/SKILL.md': skill('webhooks', 'Sending') },
    { deepen: { 'web-search': true } },
  );
  const cite = (section, url) => recommendation(section, { references: [url] });
  const model = await deepenModel({
    researcher: ({ prompt, tools, index }) => {
      if (prompt.includes('Advice of webhooks')) return onDelivery();
      if (!tools.includes('web_search')) return submit({ recommendations: [], left_out: 0 });
      const blocks = [
        ...searchFailing('unavailable'),
        ...searchFinding('https://zod.dev/api', 'https://a.example/zod'),
      ];
      if (index === 0) return { blocks, ...submit({ recommendations: [cite(2, 'https://made.up/')], left_out: 0 }) };
      return submit({
        recommendations: [cite(2, 'https://zod.dev/api'), cite(3, 'https://a.example/zod')],
        left_out: 0,
      });
    },
    judge: ({ prompt, index }) => {
      if (!prompt.includes('section 2')) return;
      const [kept, lost] = index === 0 ? [2, 1] : [1, 2];
      const findings = [{ from: [kept], rating: 'must change', title: 'Sign it', text: 'Sign.' }];
      return submit({ findings, dropped: [{ id: lost, reason: 'A conflict', lost_to: kept }] });
    },
    merge: ({ index }) => {
      const [keep, drop] = index === 0 ? ['finding-2', 'finding-1'] : ['finding-1', 'finding-2'];
      return submit({ conflicts: [{ keep, drop, reason: 'Two designs' }] });
    },
  });
  const { json } = await deepen(repo, model);

  const repairs = model.turns.flatMap(({ results }) => results.map(({ text }) => text)).join('\n');
  expect(repairs).toContain('no search returned https://made.up/');
  expect(repairs).toContain('1 (skill) outranks 2 (official docs)');
  expect(repairs).toContain('finding-1 (skill) outranks finding-2 (web)');
  expect(json.findings).toMatchObject([{ title: 'Sign it', source: 'skill', strong: false, applied: true }]);
  expect(model.turns.find(({ tools }) => tools.includes('web_search')).tools).toEqual(['submit', 'web_search']);
});

test('goes on without web search at a gateway that has none', async () => {
  const repo = scratchRepo(FILES, { deepen: { 'web-search': true } });
  const model = await deepenModel({
    researcher: ({ tools }) => (tools.includes('web_search') ? NO_SUCH_TOOL : undefined),
  });
  const { code, json } = await deepen(repo, model);
  expect([code, json.report.includes('web search is not available')]).toEqual([0, true]);
});

test('leaves the original when a check cannot be passed', async () => {
  const repo = scratchRepo(FILES);
  const edits = [{ section: 4, text: '- [ ] Something easier', why: 'Simpler.' }];
  const model = await deepenModel({ researcher: onDelivery, writer: () => submit(writing({ edits })) });
  const { code, json } = await deepen(repo, model);

  expect([code, json.stopReason, repo.git('status', '--porcelain')]).toEqual([1, 'check-failed', '']);
  expect(json.report).toContain('"A partner gets each order — once" is missing');
  expect(json.report).toContain('("Bound the retries") must change the plan');
});

test('revises once for the reviewer, and reports what is left', async () => {
  const repo = scratchRepo(FILES);
  const problems = [{ kind: 'undefined name', text: 'What is a call?' }];
  const model = await deepenModel({
    reviewer: ({ prompt }) =>
      submit({ problems: prompt.includes('Revised') ? [{ kind: 'should be split', text: 'In two.' }] : problems }),
    writer: (turn) => {
      const answer = addSentence(turn);
      if (turn.prompt.includes('What is a call?')) answer.edits[0].text += ' Revised.';
      return submit(answer);
    },
  });
  const { code, json } = await deepen(repo, model);
  expect([code, json.problems]).toEqual([0, [{ kind: 'should be split', text: 'In two.' }]]);
  expect(repo.read('docs/plan.md')).toContain('Revised.');
});

test('saves a checked plan as unreviewed when the model fails at the review', async () => {
  const repo = scratchRepo(FILES);
  const model = await deepenModel({ reviewer: () => ({ error: { status: 402, type: 'billing_error' } }) });
  const { code, json } = await deepen(repo, model);
  expect([code, json.status, repo.read('docs/plan.md').includes(ADDED)]).toEqual([3, 'partial', true]);
  expect(json.report).toContain('The review did not finish');
});

test('keeps an edit that the user makes while it runs', async () => {
  const repo = scratchRepo(FILES);
  const editing = (from, to) => () => repo.write({ 'docs/plan.md': repo.read('docs/plan.md').replace(from, to) });
  const elsewhere = editing('orders.', 'orders.\n\n## Mine\n\nTyped meanwhile.');
  expect((await deepen(repo, await deepenModel({ researcher: onDelivery, reviewer: elsewhere }))).code).toBe(0);
  expect(repo.read('docs/plan.md')).toMatch(new RegExp(`Typed meanwhile[^]*${ADDED}`));

  repo.write({ 'docs/plan.md': PLAN });
  const { json } = await deepen(repo, await deepenModel({ researcher: onDelivery, reviewer: editing('TBD', 'Mine') }));
  expect([json.stopReason, repo.read('docs/plan.md')]).toEqual(['edited-meanwhile', PLAN.replace('TBD', 'Mine')]);
  expect(json.report).toContain(ADDED);
});

test('deepens a slice on the plans branch, which must still pass its lint', async () => {
  const repo = scratchRepo({ 'README.md': 'Hello' });
  const files = planIn('draft/bookmarks');
  const path = 'draft/bookmarks/plan.md';
  const plans = plansBranch(repo, { ...files, [path]: `---\nissue: 4\nscore: 100\n---\n${files[path]}` });
  const model = await deepenModel({
    researcher: (turn) => submit({ recommendations: [recommendation(idOf(turn, 'Value'))], left_out: 0 }),
    writer: (turn) => {
      const text = `${sectionIn(turn, idOf(turn, 'Value'))}\n\n${ADDED} TBD`;
      if (turn.index === 0) return submit({ ...addSentence(turn), edits: [{ section: 2, text, why: 'More.' }] });
      return submit({ ...addSentence(turn), fast_follows: ['Drop the TODO about `DELETE /bookmarks/{id}`.'] });
    },
  });
  const { code } = await deepen(repo, model, ['bookmarks']);

  expect(model.of('writer')[1].results[0].text).toContain('Lint, plan.md');
  expect([code, plans.log()[0], repo.git('status', '--porcelain')]).toEqual([0, 'Deepen bookmarks', '']);
  expect(plans.read(path)).toMatch(/^---\nissue: 4\n---\n# Bookmarks\n\n## Decision Record/);
  expect(repo.git('diff', '--name-only', '--diff-filter=M', 'plans~', 'plans')).toBe(path);
});

test('deepens a session plan', async () => {
  const repo = scratchRepo();
  const plans = plansBranch(repo, { 'sessions/hooks.md': PLAN });
  expect((await deepen(repo, await deepenModel(), ['hooks'])).code).toBe(0);
  expect(plans.read('sessions/hooks.md')).toContain(ADDED);
});

test('fills a prd.json beside an untracked UTF-16 plan, and flags gaps in its breadboard', async () => {
  const repo = scratchRepo({ '.claude/agents/guard.md': skill('guard', 'Reviews security') });
  const prd =
    '{"stories": [{"id": "S1", "category": "auth", "title": "Log in (U1)"}, {"id": "S2", "title": "Tables"}]}';
  const spec = '\uFEFF# Spec\n\n## UI affordances\n\n| # | What |\n| - | - |\n| U1 | Form |\n| U2 | Link |\n';
  repo.write({ 'a/prd.json': prd, 'a/spec.md': Buffer.from(spec, 'utf16le') });
  const { json } = await deepen({ root: join(repo.root, 'a') }, await deepenModel(), ['spec.md']);

  expect(json.breadboard).toEqual({ uncovered: ['U2'], horizontal: ['S2'] });
  expect(JSON.parse(repo.read('a/prd.json')).stories.map((story) => story.validation_agents)).toEqual([['guard'], []]);
  expect(readFileSync(join(repo.root, 'a/spec.md'), 'utf16le')).toMatch(/^\uFEFF# Spec\n[^]*Decision Record/);
});

test('refuses a plan with a byte that it could not write back', async () => {
  const repo = scratchRepo({ 'docs/plan.md': Buffer.concat([Buffer.from('# Café\n\nna'), Buffer.of(0xef, 0x76)]) });
  const model = await deepenModel();
  const { code, stdout, stderr } = await deepen(repo, model);
  expect([code, model.turns.length]).toEqual([2, 0]);
  expect(stdout + stderr).toContain('docs/plan.md has an unreadable character on line 3.');
});

test('refuses what is no plan before it asks the model', async () => {
  const repo = scratchRepo(
    { 'empty.md': '\n', 'big.md': 'word '.repeat(70_000), 'old/a.md': PLAN },
    { scope: { hide: ['old'] } },
  );
  symlinkSync(join(scratchRepo(FILES).root, 'docs/plan.md'), join(repo.root, 'link.md'));
  const causes = {
    'no.md': 'no Markdown file',
    'empty.md': 'empty',
    'big.md': 'limit',
    'old/a.md': 'hide',
    'link.md': 'outside',
  };
  for (const [path, cause] of Object.entries(causes)) {
    const { code, json } = await deepen(repo, undefined, [path]);
    expect([code, json.error]).toEqual([2, expect.stringContaining(cause)]);
  }
});
