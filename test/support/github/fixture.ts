// The stand-in for one test, and small repositories to run the Action on.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { PROJECT_FILES, SUITE } from '../fixing.ts';
import { sessionIndex } from '../plans.ts';
import { cleanEnv, scratchFolder } from '../scratch.ts';
import { type GitHub, type GitHubEvent, startGitHub } from './index.ts';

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

/** What actions/checkout v6 and later leave: a detached commit, and the token in a file that the config includes. */
export function checkoutOf(github: GitHub, ref: string, { filter = false, sparse = '' } = {}) {
  const [workspace, credentials] = [scratchFolder(), join(scratchFolder(), 'git-credentials.config')];
  const git = (...args: string[]) => execFileSync('git', args, { cwd: workspace, env: cleanEnv, stdio: 'pipe' });
  git('init', '-q');
  git('remote', 'add', 'origin', `file://${github.remote.path}`);
  git('fetch', '-q', filter ? '--filter=blob:none' : '--depth=1', 'origin', `+${ref}:refs/remotes/pull/1`);
  if (sparse) git('sparse-checkout', 'set', '--no-cone', sparse);
  git('checkout', '-q', '--detach', 'refs/remotes/pull/1');
  git('remote', 'set-url', 'origin', github.home);
  const header = `AUTHORIZATION: basic ${btoa(`x-access-token:${github.token}`)}`;
  git('config', '-f', credentials, `http.${github.url}/.extraheader`, header);
  git('config', `includeIf.gitdir:${workspace}/.git.path`, credentials);
  return workspace;
}

const OPTIONAL_ROUTES = /activity|labels|reactions|check-runs|\/runs|events|graphql|deliveries|\/user$/;
const OPTIONAL_FIELDS = [
  'html_url',
  'type',
  'default_branch',
  'node_id',
  'draft',
  'merged',
  'merged_at',
  'fork',
].concat(['created_at', 'updated_at', 'role_name', 'clone_url', 'labels']);

/** Takes away every route and field that a job can do without. Gives the function that does the same to an event. */
export function strip(github: GitHub) {
  github.fault({ path: OPTIONAL_ROUTES, status: 404, message: 'Not Found', times: Infinity });
  const isRepository = (body) => body?.full_name !== undefined;
  const bare = (body) =>
    JSON.parse(JSON.stringify(body), (key, value) => {
      if (key === 'base') return { ref: value.ref, sha: value.sha };
      return OPTIONAL_FIELDS.includes(key) ? undefined : value;
    });
  github.reshape = (body) => (body && !isRepository(body) ? bare(body) : body);
  return (event: GitHubEvent): GitHubEvent => bare(event);
}
