import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { discoverSkills } from '../../../src/jobs/deepen/skills/discover.ts';
import { scratchRepo } from '../../support/scratch.ts';

const named = (name: string) => `---\nname: ${name}\n---\nText`;

test("finds the repository's skills before the user's, and follows only the user's links outside", async () => {
  const elsewhere = scratchRepo({ 'SKILL.md': named('linked') }).root;
  const home = scratchRepo({
    '.claude/skills/a/SKILL.md': named('shared'),
    '.claude/agents/x/me.md': named('me'),
  }).root;
  const repo = scratchRepo({
    '.claude/skills/a/SKILL.md': `\uFEFF${named('shared').replaceAll('\n', '\r\n')}`,
    '.claude/skills/a/references/more.md': named('reference'),
    '.claude/skills/hidden/SKILL.md': named('hidden'),
    '.claude/agents/README.md': 'No front matter',
    '.agents/skills/unnamed/SKILL.md': '---\ndescription: Broken: yaml\n---\n',
  });
  for (const root of [home, repo.root]) symlinkSync(elsewhere, join(root, '.claude/skills/link'));

  const ports = { repo, host: { local: { home } }, scope: { hidden: (path) => path.includes('hidden') } };
  const found = await discoverSkills({ paths: () => [] } as never, ports as never);
  expect(found.map(({ kind, name, path }) => `${kind} ${name} ${path}`)).toEqual([
    'skill shared .claude/skills/a/SKILL.md',
    'skill unnamed .agents/skills/unnamed/SKILL.md',
    'skill linked ~/.claude/skills/link/SKILL.md',
    'agent me ~/.claude/agents/x/me.md',
  ]);
});
