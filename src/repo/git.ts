import { spawn } from 'node:child_process';
import { OutsideError } from '../errors.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface GitOptions {
  input?: string | Uint8Array;
  /** Added to the environment of this one call. */
  env?: Environment;
  signal?: AbortSignal;
  /** Stops git once it has printed this many bytes, and keeps what came. */
  maxBytes?: number;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

/** What git needs from the user's environment. Tokens and variables that point at another repository stay out. */
const INHERITED =
  /^(?:PATH|HOME|TMPDIR|TZ|EMAIL|XDG_CONFIG_HOME|(?:HTTPS?|NO|ALL)_PROXY|SSL_CERT_(?:FILE|DIR)|GIT_(?:AUTHOR|COMMITTER|SSL)_\w+|GIT_CONFIG_(?:GLOBAL|SYSTEM|NOSYSTEM)|GIT_EXEC_PATH|GIT_CEILING_DIRECTORIES)$/i;

const SETTINGS = ['core.hooksPath=/dev/null', 'core.fsmonitor=false', 'core.quotePath=false', 'gc.auto=0'];
export const GIT_SETTINGS = SETTINGS.flatMap((setting) => ['-c', setting]);

/** Searches a tree's text files. Further threads only contend for the object store, and take twice as long. */
export const GREP = ['grep', '--threads=1', '-I', '-z'];

export function gitEnvironment(env: Environment): Environment {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => INHERITED.test(name))),
    LC_ALL: 'C',
    GIT_TERMINAL_PROMPT: '0',
    GIT_OPTIONAL_LOCKS: '0',
    GIT_NO_REPLACE_OBJECTS: '1',
  };
}

/** Runs git with no shell, no hooks and no prompts. */
export function spawnGit(cwd: string, args: readonly string[], options: GitOptions): Promise<GitResult> {
  const { input, env, signal, maxBytes = Infinity } = options;
  return new Promise((resolve, reject) => {
    // Its own process group, so that Ctrl-C cannot end git halfway through writing the working tree.
    const child = spawn('git', [...GIT_SETTINGS, ...args], { cwd, env, signal, detached: true });
    const chunks: Buffer[] = [];
    let size = 0;
    let stderr = '';
    child.stdout.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) child.stdout.destroy();
    });
    child.stderr.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-8000)));
    // Git may exit before it has read its input. Its exit status tells why.
    child.stdin.on('error', () => undefined).end(input);
    child.on('error', (error) => {
      reject(signal?.aborted ? (signal.reason as Error) : new OutsideError(`Cannot run git: ${error.message}.`));
    });
    child.on('close', (code) => {
      resolve({ code: size > maxBytes ? 0 : (code ?? 128), stdout: Buffer.concat(chunks), stderr: stderr.trim() });
    });
  });
}

/** The fields of `-z` output. */
export function fields(output: string): string[] {
  return output.split('\0').slice(0, -1);
}

/** Input for a `-z` option. */
export function nulEnded(items: Iterable<string>): string {
  return [...items].map((item) => `${item}\0`).join('');
}
