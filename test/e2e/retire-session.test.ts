import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plansBranch, sessionIndex, sliceIndex } from '../support/plans.ts';
import { runCli, scratchFolder, scratchRepo } from '../support/scratch.ts';

const COMPLETED =
  '# Billing\r\n\r\n**Stories:** 2/3\r\n\r\n## What users can now do\r\n\r\n* Pay a bill\r\n\r\nA remark.\r\n\r\n## Deferred\r\n\r\n* Refunds\r\n';
const SESSIONS = sessionIndex(
  ['by-parent', 'DONE', '[comms] Rounds `1.005` up \\| down'],
  ['by-config', 'done', '[Comms] Sends a digest'],
  ['open', 'IN_PROGRESS', '[pay] Not yet'],
  ['by-tag', 'DONE', '[pay] [comms] Shows the tax'],
  ['stray', 'DONE', '[constructor] Tidies up'],
);

function project() {
  const repo = scratchRepo({ 'a.txt': 'a' }, { plans: { domains: { comms: 'messaging' } } });
  const plans = plansBranch(repo, {
    'INDEX.md': sliceIndex(['released/billing', 'DONE', '[pay] Bills (2/3 stories)']),
    'released/billing/COMPLETED.md': COMPLETED,
    'sessions/INDEX.md': `\uFEFFProse.\n\n${SESSIONS}\nMore prose.\n`,
    'sessions/by-parent.md': '---\ntitle: Fix: rounding\nparent: Billing\n---\n',
    ...Object.fromEntries(['by-config', 'open', 'by-tag', 'stray'].map((name) => [`sessions/${name}.md`, name])),
    'sessions/stray/AUDIT_REPORT.md': 'Its audit',
    'sessions/_archived/stray.md': 'An older plan',
  });
  return { repo, plans };
}

const RETIRED = [
  { name: 'by-parent', domain: 'billing' },
  { name: 'by-config', domain: 'messaging' },
  { name: 'by-tag', domain: 'billing' },
  { name: 'stray', domain: 'misc-session-work' },
];

test('previews, then rolls up in one commit that deletes nothing, and then has nothing to do', async () => {
  const { repo, plans } = project();
  repo.write({ 'a.txt': 'unsaved work' });
  const preview = await runCli(repo.root, ['retire-session', '--dry-run', '--json']);
  expect(preview.json.retired).toEqual(RETIRED);
  expect(plans.log()).toHaveLength(1);

  const { code, json } = await runCli(repo.root, ['retire-session', '--json']);
  expect({ code, ...json }).toMatchObject({ code: 0, retired: RETIRED, usage: { modelCalls: 0 } });
  expect(plans.read('released/billing/COMPLETED.md')).toBe(
    COMPLETED.replace('2/3', '4/5').replace(
      'Pay a bill\r\n',
      'Pay a bill\r\n* [comms] Rounds `1.005` up | down (2026-01-05, [plan](../../sessions/_archived/by-parent.md))\r\n' +
        '* [pay] [comms] Shows the tax (2026-01-05, [plan](../../sessions/_archived/by-tag.md))\r\n',
    ),
  );
  expect(plans.read('released/messaging/COMPLETED.md')).toMatch(
    /stories_completed: 1\n[^]*Now Do\n\n- \[Comms\] Sends a digest/,
  );
  expect(plans.read('INDEX.md')).toMatch(/Bills \(4\/5 stories\).*\n.*\(released\/messaging\/COMPLETED.md\) \| DONE/);
  expect(plans.read('sessions/INDEX.md')).toBe(
    `\uFEFFProse.\n\n${sessionIndex(['open', 'IN_PROGRESS', '[pay] Not yet'])}\nMore prose.\n`,
  );
  expect(['stray', 'stray-2'].map((name) => plans.read(`sessions/_archived/${name}.md`))).toEqual([
    'An older plan',
    'stray',
  ]);
  expect(plans.read('sessions/_archived/stray-2/AUDIT_REPORT.md')).toBe('Its audit');
  expect(repo.git('status', '--porcelain')).toBe(' M a.txt');

  expect((await runCli(repo.root, ['retire-session', '--json'])).json.retired).toEqual([]);
  expect(plans.log()).toEqual(['Retire 4 session plans', 'Edit plans by hand']);
});

test('front matter names a domain in several ways, and never one outside released/', async () => {
  const domains = {
    'parent: [[billing]]': 'billing',
    'parent: billing/plan.md': 'billing',
    'parent: ../../etc': 'etc',
    'tags: [comms, pay]': 'messaging',
    'tags: pay, comms': 'billing',
    'parent: none': 'misc-session-work',
  };
  const { repo, plans } = project();
  const lines = Object.keys(domains);
  plans.commit({
    'sessions/INDEX.md': sessionIndex(...lines.map((_, i): [string, string, string] => [`p${i}`, 'DONE', 'Untagged'])),
    ...Object.fromEntries(lines.map((line, i) => [`sessions/p${i}.md`, `---\n${line}\n---\n`])),
  });
  const { json } = await runCli(repo.root, ['retire-session', '--dry-run', '--json']);
  expect(json.retired.map(({ domain }) => domain)).toEqual(Object.values(domains));
});

test('jobs that race retire each plan once', async () => {
  const { repo, plans } = project();
  const runs = await Promise.all([1, 2, 3].map(() => runCli(repo.root, ['retire-session', '--json'])));
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 0]);
  // Two jobs in one second make the very same commit, and then both may report it.
  expect(new Set(runs.flatMap(({ json }) => json.commit ?? []))).toEqual(new Set([plans.head()]));
  expect(plans.read('released/billing/COMPLETED.md').match(/Shows the tax/g)).toHaveLength(1);
  expect(plans.log()).toHaveLength(2);
});

test('a plans branch that is checked out is left alone', async () => {
  const { repo, plans } = project();
  repo.git('switch', '-q', 'plans');
  const { code, stderr } = await runCli(repo.root, ['retire-session']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/plans is checked out.*switch to another branch/)]);
  expect([plans.log().length, repo.git('status', '--porcelain')]).toEqual([1, '']);
});

test('a working tree of the plans branch stands in the way only until it is deleted', async () => {
  const { repo, plans } = project();
  const folder = join(scratchFolder(), 'plans');
  repo.git('worktree', 'add', '-q', folder, 'plans');
  expect(await runCli(repo.root, ['retire-session'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(folder),
  });
  rmSync(folder, { recursive: true });
  expect([(await runCli(repo.root, ['retire-session'])).code, plans.log().length]).toEqual([0, 2]);
});

test('with no plans branch there is nothing to do, and none is made', async () => {
  const repo = scratchRepo();
  expect(await runCli(repo.root, ['retire-session', '--json'])).toMatchObject({ code: 0, json: { retired: [] } });
  expect(plansBranch(repo).head()).toBeUndefined();
});
