// The runner's workspace: empty, or left by actions/checkout on any commit, however shallow, partial or sparse.
import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { OutsideError } from '../../errors.ts';
import { code, join as joined, type Markdown, md } from '../../markdown/write.ts';
import { type Environment, fields, gitEnvironment, spawnGit } from '../../repo/git.ts';
import { Repo } from '../../repo/repo.ts';
import type { Site } from './client.ts';
import { WORKFLOW_LOGIN } from './pusher.ts';
import { Remote } from './remote.ts';

/** GitHub shows an account's picture beside a commit whose address starts with the account's id. */
const WORKFLOW_ADDRESS = `41898282+${WORKFLOW_LOGIN}`;
/** Where actions/checkout keeps its token: in the config up to v5, and in an included file since. */
const STORED_CREDENTIAL = String.raw`^http\..*extraheader$|^includeif\.gitdir.*\.path$`;

interface Opening {
  folder: string;
  site: Site;
  token: string;
  /** The login that commits are made as. */
  author: string;
  env: Environment;
}

export async function openWorkspace({ folder, site, token, author, env }: Opening): Promise<Remote> {
  if (!existsSync(join(folder, '.git'))) {
    await mkdir(folder, { recursive: true });
    const { code, stderr } = await spawnGit(folder, ['init', '-q'], { env: gitEnvironment(env) });
    if (code !== 0) throw new OutsideError(`Cannot make a repository in the workspace. Git says: ${stderr}`);
  }
  const email = `${author === WORKFLOW_LOGIN ? WORKFLOW_ADDRESS : author}@users.noreply.github.com`;
  const identity = {
    GIT_AUTHOR_NAME: author,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: author,
    GIT_COMMITTER_EMAIL: email,
  };
  const remote = new Remote(await Repo.open(folder, { ...identity, ...env }), site, token);
  await dropStoredCredentials(remote.repo);
  await remote.repo.git(['config', '--replace-all', 'remote.origin.url', remote.url]);
  await makeWhole(remote);
  return remote;
}

/** Git would fetch a partial clone's missing files when they are read, and by then it holds no token. */
async function makeWhole(remote: Remote): Promise<void> {
  const { repo } = remote;
  const isSet = async (key: string): Promise<boolean> =>
    (await repo.attempt(['config', '--type=bool', key])).stdout.toString().trim() === 'true';
  const must = async (args: string[]): Promise<void> => {
    const { code, stderr } = await remote.git(args);
    if (code === 0) return;
    const fix = 'Take "filter" and "sparse-checkout" out of the checkout step.';
    throw new OutsideError(`Cannot complete the clone in the workspace. ${fix} Git says: ${stderr}`);
  };
  if (await isSet('remote.origin.promisor')) {
    const tips = await repo.git(['rev-parse', 'HEAD', '--remotes', '--tags']);
    const options = ['-q', '--refetch', '--no-tags', '--no-auto-gc', '--no-recurse-submodules'];
    await must(['fetch', ...options, remote.url, ...new Set(tips.split('\n'))]);
  }
  if (await isSet('core.sparseCheckout')) await must(['sparse-checkout', 'disable']);
}

/** Commands can read `.git`, so no token may stay in it. */
async function dropStoredCredentials(repo: Repo): Promise<void> {
  const modules = join(repo.commonDir, 'modules');
  const inModules = await readdir(modules, { recursive: true }).catch(() => []);
  const configs = inModules.filter((path) => basename(path) === 'config').map((path) => join(modules, path));
  for (const file of [join(repo.commonDir, 'config'), ...configs]) {
    const { stdout } = await repo.attempt([
      'config',
      '-f',
      file,
      '-z',
      '--name-only',
      '--get-regexp',
      STORED_CREDENTIAL,
    ]);
    for (const key of new Set(fields(stdout.toString()))) await repo.git(['config', '-f', file, '--unset-all', key]);
  }
}

/** Untracked files stay, such as dependencies that an earlier step installed. */
export async function checkOut(remote: Remote, commit: string, signal: AbortSignal): Promise<void> {
  const args = ['checkout', '-q', '--force', '--detach', '--no-recurse-submodules', commit];
  const { code, stderr } = await remote.git(args, { signal });
  if (code !== 0) throw new OutsideError(`Cannot check ${commit} out. Git says: ${stderr}`);
}

/** Checks out the submodules on our own server that the token can read, and gives a note on the rest. */
export async function checkOutSubmodules(remote: Remote, signal: AbortSignal): Promise<Markdown | undefined> {
  const { repo, site } = remote;
  if (!existsSync(join(repo.root, '.gitmodules'))) return undefined;
  const listed = await repo.attempt(['config', '-f', '.gitmodules', '-z', '--get-regexp', '^submodule\\.']);
  const settings = new Map(fields(listed.stdout.toString()).map((entry) => entry.split('\n', 2) as [string, string]));
  const { hostname } = new URL(site.serverUrl);
  const ours = ['./', '../', `${site.serverUrl}/`, `git@${hostname}:`, `ssh://git@${hostname}/`];
  const missing: string[] = [];
  for (const [key, path] of settings) {
    if (!key.endsWith('.path')) continue;
    const url = settings.get(key.replace(/path$/, 'url')) ?? '';
    const update = ['submodule', 'update', '--init', '--recursive', '--checkout', '--', path];
    if (ours.some((start) => url.startsWith(start))) await remote.git(update, { signal });
    if (!existsSync(join(repo.root, path, '.git'))) missing.push(path);
  }
  if (missing.length === 0) return undefined;
  return md`Submodules left empty, being private or on another server: ${joined(missing.map(code))}. If the suite needs them, run \`actions/checkout\` with \`submodules\` and a token that can read them before this step.`;
}
