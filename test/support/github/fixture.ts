// The stand-in for one test, and small repositories to run the Action on.
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { sessionIndex } from '../plans.ts';
import { type GitHub, startGitHub } from './index.ts';

/** A GitHub whose default branch has one commit. `config` becomes `.github/slicewright.yml`. */
export async function testGitHub(
  files: Record<string, string> = { 'README.md': '# Shop\n' },
  config?: object,
  options?: Parameters<typeof startGitHub>[0],
) {
  const github = await startGitHub(options);
  onTestFinished(() => github.close());
  github.push(github.repository.default_branch, {
    ...files,
    ...(config && { '.github/slicewright.yml': stringify(config) }),
  });
  return github;
}

/** Gives `retire-session` something to write, with no model. */
export function addFinishedSession(github: GitHub) {
  return github.push('plans', {
    'sessions/INDEX.md': sessionIndex(['round-totals', 'DONE', '[billing] Round totals']),
    'sessions/round-totals.md': '# Round totals\n\nTotals are rounded to cents.\n',
  });
}

/** Opens a pull request from a new branch. */
export function pullFrom(
  github: GitHub,
  head = 'feature',
  files: Record<string, string> = { 'a.txt': 'a\n' },
  more = {},
) {
  github.push(head, files);
  return github.openPull({ head, ...more });
}

/** The dispatch that the App would send for a request. */
export const dispatch = (github: GitHub, inputs: Record<string, string | number>) =>
  github.dispatchEvent({
    actor: 'slicewright[bot]',
    inputs: Object.fromEntries(
      Object.entries({ key: 'comment-1', ...inputs }).map(([name, value]) => [name, String(value)]),
    ),
  });
