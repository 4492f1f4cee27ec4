// The stand-in's repository: a real bare one, served by `git http-backend`.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';

export const gitEnv = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };

export const identity = (name: string, email = 'someone@example.com') => ({
  GIT_AUTHOR_NAME: name,
  GIT_AUTHOR_EMAIL: email,
  GIT_COMMITTER_NAME: name,
  GIT_COMMITTER_EMAIL: email,
});

/** Refuses what GitHub refuses, in its words, and logs the rest. Arguments: the ref, its old commit, its new one. */
const UPDATE_HOOK = `#!/bin/sh
if grep -qxF "$1" protected 2>/dev/null; then
  echo "error: GH006: Protected branch update failed for $1." >&2; exit 1
fi
case $3 in *[!0]*) file=$(git log --format= --name-only "$3" --not --all -- .github/workflows | head -n 1);; esac
if [ -n "$file" ] && [ -z "$MAY_WRITE_WORKFLOWS" ]; then
  echo "refusing to allow a GitHub App to create or update workflow \\\`$file\\\` without \\\`workflows\\\` permission" >&2; exit 1
fi
echo "$1 $2 $3 $REMOTE_USER" >> pushes
`;

export function createRemote(folder: string, defaultBranch: string, from?: string) {
  const path = join(folder, 'remote.git');
  mkdirSync(join(path, 'hooks'), { recursive: true });
  const run = (args: string[], { input = undefined, env = {} } = {}) =>
    execFileSync('git', args, {
      cwd: path,
      env: { ...gitEnv, ...identity('Someone'), ...env },
      input,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    }).replace(/\n$/, '');
  const git = (...args: string[]) => run(args);
  const resolve = (revision: string) => {
    try {
      return git('rev-parse', '-q', '--verify', revision);
    } catch {
      return undefined;
    }
  };

  git('init', '-q', '--bare', '--template=', '-b', defaultBranch);
  appendFileSync(
    join(path, 'config'),
    '[uploadpack]\nallowAnySHA1InWant\nallowFilter\n[receive]\nhideRefs = refs/pull\nautogc = false\n',
  );
  writeFileSync(join(path, 'hooks/update'), UPDATE_HOOK, { mode: 0o755 });
  if (from) git('fetch', '-q', '--update-head-ok', from, 'refs/heads/*:refs/heads/*');

  /** A tree made of `base` and some entries. An entry with no `oid` is deleted. */
  function writeTree(base: string | undefined, entries: { path: string; mode?: string; oid?: string }[]) {
    const env = { GIT_INDEX_FILE: join(path, 'scratch-index') };
    rmSync(env.GIT_INDEX_FILE, { force: true });
    if (base) run(['read-tree', base], { env });
    const lines = entries.map(
      ({ path, mode = '100644', oid }) => `${oid ? `${mode} ${oid}` : `0 ${'0'.repeat(40)}`}\t${path}\0`,
    );
    run(['update-index', '-z', '--index-info'], { env, input: lines.join('') });
    return run(['write-tree'], { env });
  }
  const writeBlob = (content: string | Uint8Array) => run(['hash-object', '-w', '--stdin'], { input: content });

  /** Someone pushes a commit. `null` deletes a file. A new branch starts from the default branch. */
  function push(branch: string, files: Record<string, string | Uint8Array | null>, message = 'A change') {
    const parent = resolve(`refs/heads/${branch}`) ?? resolve('HEAD');
    const entries = Object.entries(files).map(([path, content]) => ({
      path,
      oid: content === null ? undefined : writeBlob(content),
    }));
    const commit = git('commit-tree', writeTree(parent, entries), ...(parent ? ['-p', parent] : []), '-m', message);
    git('update-ref', `refs/heads/${branch}`, commit);
    return commit;
  }

  /** Every ref update that arrived over HTTP, in order. */
  function pushes() {
    const log = join(path, 'pushes');
    const lines = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [];
    return lines.map((line) => line.split(' ')).map(([ref, before, after, login]) => ({ ref, before, after, login }));
  }

  async function serve(request, response, route: string, query: string, caller) {
    const child = spawn('git', ['http-backend'], {
      env: {
        ...gitEnv,
        GIT_PROJECT_ROOT: folder,
        GIT_HTTP_EXPORT_ALL: '1',
        PATH_INFO: `/remote.git/${route}`,
        QUERY_STRING: query,
        REQUEST_METHOD: request.method,
        CONTENT_TYPE: request.headers['content-type'] ?? '',
        HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
        GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
        REMOTE_USER: caller.login,
        MAY_WRITE_WORKFLOWS: caller.permissions.workflows ?? '',
      },
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    request.pipe(child.stdin.on('error', () => undefined));
    const output = await buffer(child.stdout);
    const split = output.indexOf('\r\n\r\n');
    const lines = output.toString('latin1', 0, split).split('\r\n');
    const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
    response.writeHead(Number.parseInt(Status), headers).end(output.subarray(split + 4));
  }

  const protect = (branch: string) => appendFileSync(join(path, 'protected'), `refs/heads/${branch}\n`);
  return { path, run, git, resolve, writeTree, writeBlob, push, pushes, protect, serve };
}
