import * as z from 'zod';
import { md } from '../../markdown/write.ts';
import type { Change } from '../../repo/repo.ts';
import { tagged, taggedFile } from '../../worker/prompt.ts';
import type { Workbench } from '../check-plan/index.ts';
import { runPhase } from './phase.ts';
import system from './prompts/readme.md';

const LONGEST_README = 20_000;
const MOST_COMMITS = 60;
const MOST_CHANGES = 200;

/** Where the README no longer fits the code. No model is asked unless something has changed since its last commit. */
export async function checkReadme(bench: Workbench): Promise<string[]> {
  const { repo, host, scope } = bench.ports;
  const { code } = bench.briefing;
  const path = code.paths().find((file) => /^readme(?:\.\w+)?$/i.test(file) && !scope.hidden(file));
  if (!path) return [];
  const last = await repo.git(['rev-list', '-1', host.start.commit, '--', path]);
  const changes = (await repo.changes(last, host.start.commit)).filter((change) => !scope.hidden(change.path));
  if (changes.length === 0) return [];

  const log = [
    'rev-list',
    `-${MOST_COMMITS}`,
    '--no-merges',
    '--no-commit-header',
    '--format=%s',
    `${last}..${host.start.commit}`,
  ];
  const result = await runPhase(bench, {
    role: 'readme checker',
    model: 'light',
    system,
    evidence: [
      taggedFile(path, await code.read(path), LONGEST_README),
      tagged('commits_since', await repo.git(log)),
      tagged('files_changed_since', changes.slice(0, MOST_CHANGES).map(changeLine).join('\n')),
    ],
    answer: z.object({
      drift: z
        .array(z.string())
        .describe('Each thing that the README has wrong or lacks, with the path that shows it.'),
    }),
  });
  if (result.ok) return result.answer.drift;
  bench.notes.push(md`Whether the README has drifted is not known. Its checker gave no answer: ${result.detail}.`);
  return [];
}

function changeLine({ path, before, after }: Change): string {
  if (!before) return `added ${path}`;
  return `${after ? 'changed' : 'deleted'} ${path}`;
}
