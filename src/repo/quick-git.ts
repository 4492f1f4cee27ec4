import { randomUUID } from 'node:crypto';
import { OutsideError } from '../errors.ts';
import { shellWord } from '../text/shell.ts';
import { Coprocess } from './coprocess.ts';
import { type Environment, GIT_SETTINGS, type GitOptions, type GitResult, spawnGit } from './git.ts';

/** A shell reads its commands slowly. */
const LONGEST_INPUT = 4000;

export interface GitObject {
  oid: string;
  bytes: Buffer;
}

/**
 * Git in one repository. For Node to start a process takes several times as long as most git commands do, so a shell
 * that stays running starts them, and one git that stays running reads objects.
 */
export class QuickGit {
  /** No file or message can hold this, so it marks where an answer ends. */
  readonly #mark = `end-${randomUUID()}`;
  readonly #shell: Coprocess;
  readonly #reader: Coprocess;

  constructor(
    private readonly cwd: string,
    private readonly env: Environment,
  ) {
    this.#shell = new Coprocess(['/bin/sh'], { cwd, env });
    this.#reader = new Coprocess(['git', ...GIT_SETTINGS, 'cat-file', '--batch'], { cwd, env });
  }

  async run(args: readonly string[], options: GitOptions): Promise<GitResult> {
    const { env = {}, input = '', ...special } = options;
    const isPlain =
      process.platform !== 'win32' &&
      typeof input === 'string' &&
      input.length <= LONGEST_INPUT &&
      Object.values(special).every((value) => value === undefined) &&
      [input, ...args, ...Object.values(env)].every((text) => text !== undefined && !text.includes('\0'));
    if (!isPlain) return spawnGit(this.cwd, args, { ...options, env: { ...this.env, ...env } });

    const variables = Object.entries(env).map(([name, value]) => `${name}=${shellWord(value!)}`);
    const feed = input ? `printf %s ${shellWord(input)} |` : '</dev/null';
    const command = [feed, ...variables, 'git', ...[...GIT_SETTINGS, ...args].map(shellWord)].join(' ');
    const mark = this.#mark;
    const script = `{ said=$(${command} 2>&1 >&3 3>&-); } 3>&1; printf '${mark}%s %s${mark}.' $? "$said"\n`;
    const output = await this.#shell.ask(script, `${mark}.`);
    const end = output.lastIndexOf(mark);
    const [, code, stderr = ''] = /^(\d+) (.*)$/s.exec(output.toString('utf8', end + mark.length)) ?? [];
    return { code: Number(code), stdout: output.subarray(0, end), stderr: stderr.slice(-8000).trim() };
  }

  /** `names` are object ids, or revisions such as `ID^{tree}`. */
  async read(names: readonly string[]): Promise<GitObject[]> {
    if (names.length === 0) return [];
    const output = await this.#reader.ask(`${[...names, this.#mark].join('\n')}\n`, `${this.#mark} missing\n`);
    let at = 0;
    return names.map((name) => {
      const start = output.indexOf('\n', at) + 1;
      const [oid = '', , size] = output.toString('latin1', at, start).split(' ');
      if (size === undefined)
        throw new OutsideError(`Git cannot read the object ${name}. Try git fsck, or clone again.`);
      at = start + Number(size) + 1;
      return { oid, bytes: output.subarray(start, at - 1) };
    });
  }
}
