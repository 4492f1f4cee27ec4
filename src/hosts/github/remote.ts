import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { OutsideError } from '../../errors.ts';
import type { Environment, GitResult } from '../../repo/git.ts';
import type { Repo } from '../../repo/repo.ts';
import { digest } from '../../triggers/request.ts';
import type { Site } from './client.ts';

export const HEADS = 'refs/heads/';
/** Local names for what the server is known to hold. They are digests, so `a` and a later `a/b` cannot clash. */
const KNOWN = 'refs/slicewright-known';
const ATTEMPTS = 3;
const PASSING_FAULT =
  /error: (?:5\d\d|429)|HTTP (?:5\d\d|429)|unexpected disconnect|early EOF|timed out|reset by|Empty reply|too slow/i;
/** GitHub can take a few seconds to know a token that it has just made. */
const UNKNOWN_TOKEN = /could not read Username|Authentication failed/;

/** The repository on GitHub, over git. */
export class Remote {
  readonly url: string;
  readonly #oneAtATime = pLimit(1);

  constructor(
    readonly repo: Repo,
    readonly site: Site,
    private readonly readToken: string,
  ) {
    this.url = `${site.serverUrl}/${site.owner}/${site.repo}.git`;
  }

  /** Runs git with a token that only this one process holds, and that goes only to our server. */
  async git(args: readonly string[], { token = this.readToken, signal }: Call = {}): Promise<GitResult> {
    const env = accessFor(this.site.serverUrl, token);
    for (let attempt = 1; ; attempt++) {
      const result = await this.repo.attempt(args, { env, signal });
      const mayPass =
        PASSING_FAULT.test(result.stderr) || (token !== this.readToken && UNKNOWN_TOKEN.test(result.stderr));
      if (result.code === 0 || attempt === ATTEMPTS || !mayPass) return result;
      await sleep(attempt * 1000);
    }
  }

  /** Fetches a ref or a commit with its whole history, and gives the commit. Nothing where the server has none. */
  fetch(name: string, signal?: AbortSignal): Promise<string | undefined> {
    return this.#oneAtATime(async () => {
      if (name.startsWith('refs/') && !(await this.isRefName(name))) return undefined;
      const isShallow = (await this.repo.git(['rev-parse', '--is-shallow-repository'])) === 'true';
      const options = [
        '-q',
        '--no-tags',
        '--no-auto-gc',
        '--no-recurse-submodules',
        ...(isShallow ? ['--unshallow'] : []),
      ];
      const { code, stderr } = await this.git(['fetch', ...options, this.url, `+${name}:${knownAs(name)}`], { signal });
      if (code === 0) return this.repo.resolve(knownAs(name));
      if (/couldn't find remote ref|not our ref|unadvertised object/.test(stderr)) return undefined;
      throw unreadable(stderr);
    });
  }

  /** The lines of `git ls-remote`, each as a value and a ref's name. */
  async list(pattern: string): Promise<string[][]> {
    const { code, stdout, stderr } = await this.git(['ls-remote', '--symref', this.url, pattern]);
    if (code !== 0) throw unreadable(stderr);
    const lines = stdout.toString().split('\n');
    return lines.filter(Boolean).map((line) => line.split('\t'));
  }

  async defaultBranch(): Promise<string> {
    const prefix = `ref: ${HEADS}`;
    const [target] = (await this.list('HEAD')).find(([value]) => value?.startsWith(prefix)) ?? [];
    if (!target) throw new OutsideError('This repository has no default branch. Push a first commit.');
    return target.slice(prefix.length);
  }

  async isRefName(name: string): Promise<boolean> {
    return (await this.repo.attempt(['check-ref-format', name])).code === 0;
  }

  /** Notes where we moved a ref to. */
  async remember(ref: string, commit: string): Promise<void> {
    await this.#oneAtATime(() => this.repo.git(['update-ref', knownAs(ref), commit]));
  }

  /** The commits under `commit` that came from no branch on the server, parents first: this job's own. */
  async newCommits(commit: string): Promise<string[]> {
    const listed = await this.repo.git([
      'rev-list',
      '--reverse',
      '--topo-order',
      commit,
      '--not',
      `--glob=${KNOWN}/shared`,
    ]);
    return listed.split('\n').filter(Boolean);
  }
}

interface Call {
  token?: string;
  signal?: AbortSignal;
}

function knownAs(name: string): string {
  const isCheckpoint = /^refs\/(?!heads\/|pull\/|tags\/)/.test(name);
  return `${KNOWN}/${isCheckpoint ? 'private' : 'shared'}/${digest(name)}`;
}

function unreadable(stderr: string): OutsideError {
  return new OutsideError(`Cannot read the repository. The token needs the permission "contents". Git says: ${stderr}`);
}

/** Settings go through the environment: a command line can be read by anyone, and a config file stays behind. */
function accessFor(serverUrl: string, token: string): Environment {
  const header = `http.${serverUrl}/.extraheader`;
  const { hostname } = new URL(serverUrl);
  const settings = [
    // A blank value drops any header that actions/checkout stored. GitHub refuses a request that has two.
    [header, ''],
    [header, `Authorization: Basic ${basicCredential(token)}`],
    ['credential.helper', ''],
    ['core.askPass', ''],
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', '120'],
    ['protocol.ssh.allow', 'never'],
    [`url.${serverUrl}/.insteadOf`, `git@${hostname}:`],
    [`url.${serverUrl}/.insteadOf`, `ssh://git@${hostname}/`],
  ];
  const variables = settings.flatMap(([key, value], i): [string, string | undefined][] => [
    [`GIT_CONFIG_KEY_${i}`, key],
    [`GIT_CONFIG_VALUE_${i}`, value],
  ]);
  return { ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(settings.length), GIT_LFS_SKIP_SMUDGE: '1' };
}

export function basicCredential(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}
