import { fields } from '../../repo/git.ts';
import type { Repo } from '../../repo/repo.ts';
import type { Trial } from '../../suite/referee/verdict.ts';
import { oneLine } from '../../text/cut.ts';
import { credited } from './fixer.ts';
import type { Fix } from './ledger.ts';

/** The fixes in a checkpoint. The new run says which tests are green, and the messages only say which commit to credit. */
export async function fixesIn(repo: Repo, trial: Trial, tip: string): Promise<Fix[]> {
  const log = fields(
    await repo.git([
      'log',
      '--reverse',
      '--no-merges',
      '--no-show-signature',
      '-z',
      '--format=%H%n%B',
      `${trial.head}..${tip}`,
    ]),
  );
  const fixes = await Promise.all(
    log.map(async (entry) => {
      const commit = entry.split('\n', 1)[0]!;
      const files = (await repo.changes(`${commit}^`, commit)).map(({ path }) => path);
      return { commit, files, tests: [] as string[], cause: '' };
    }),
  );
  for (const { id } of credited(trial)) {
    fixes.at(log.findIndex((entry) => entry.includes(`\n- ${oneLine(id)}\n`)))?.tests.push(id);
  }
  return fixes;
}
