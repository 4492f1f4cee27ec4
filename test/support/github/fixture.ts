// The stand-in for one test, and small repositories to run the Action on.
import { execFileSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { PROJECT_FILES, SUITE } from '../fixing.ts';
import { sessionIndex } from '../plans.ts';
import { cleanEnv, scratchFolder } from '../scratch.ts';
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

/** A pull request whose suite fails: one test, or with `THREE_FAULTS` three. */
export async function failingPull({ files = {}, config = {}, head = 'feature', ...options } = {}) {
  const settings = { sandbox: { mode: 'auto' }, ...config, suite: { ...SUITE, ...config.suite } };
  const github = await testGitHub(undefined, settings, options);
  const start = github.push(head, { ...PROJECT_FILES, ...files });
  const number = github.openPull({ head });
  return {
    ...{ github, number, start },
    ask: () => github.comment(number, '/fix-integration'),
    comment: () => github.replies(number).at(-1).body as string,
    checkpoints: () =>
      github.git('for-each-ref', '--format=%(refname)', 'refs/slicewright').split('\n').filter(Boolean),
  };
}

/** What actions/checkout leaves by default: one commit, and its token in the config. */
export function shallowCheckout(github: GitHub, branch: string) {
  const workspace = scratchFolder();
  const git = (...args: string[]) => execFileSync('git', args, { cwd: workspace, env: cleanEnv, stdio: 'pipe' });
  git('clone', '-q', '--depth=1', '--branch', branch, `file://${github.remote.path}`, '.');
  git('config', `http.${github.url}/.extraheader`, `AUTHORIZATION: basic ${btoa(`x-access-token:${github.token}`)}`);
  return workspace;
}
