import { copyFileSync, existsSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { fields, type GitOptions, nulEnded } from '../git.ts';
import type { Repo } from '../repo.ts';

/** The working tree's tracked files, moved through a copy of the index. The user's own index and HEAD never change. */
export class Tracked {
  readonly #options: GitOptions;

  constructor(
    private readonly repo: Repo,
    private readonly index: string,
  ) {
    this.#options = { env: { GIT_INDEX_FILE: index, GIT_OPTIONAL_LOCKS: '1', GIT_LITERAL_PATHSPECS: '1' } };
  }

  /** Starts from the user's index. Gives the checked-out commit, the paths with uncommitted changes, and `untracked`. */
  async begin(): Promise<{ head: string; dirty: string[]; tops: string[] }> {
    const real = join(this.repo.gitDir, 'index');
    for (const file of [this.index, `${this.index}.lock`]) rmSync(file, { force: true });
    if (existsSync(real)) {
      copyFileSync(real, this.index);
      // Git trusts a file's size and time only when the index is newer than the file.
      const { atime, mtime } = statSync(real);
      utimesSync(this.index, atime, mtime);
    }
    const status = ['status', '--porcelain=v2', '--branch', '--no-ahead-behind', '-z', '-uno', '--no-renames'];
    const [lines, tops] = await Promise.all([this.#list([...status, '--ignore-submodules=all']), this.untracked()]);
    const changed = lines.filter((line) => !line.startsWith('#'));
    return {
      tops,
      head: lines[0]!.slice('# branch.oid '.length),
      dirty: changed.map((line) =>
        line
          .split(' ')
          .slice(line.startsWith('u') ? 10 : 8)
          .join(' '),
      ),
    };
  }

  /** Turns the files of one tree into those of another. It overwrites no file that differs from both. */
  async move(from: string, to: string): Promise<void> {
    await this.repo.git(['read-tree', '-m', '-u', '--no-recurse-submodules', from, to], this.#options);
  }

  /** Undoes `move`. It does not ask whether a file differs: under an attribute or filter, an untouched one can seem to. */
  async moveBack(from: string, to: string): Promise<void> {
    await this.repo.git(['read-tree', '--reset', '-u', '--no-recurse-submodules', from, to], this.#options);
  }

  /** The paths that were written or removed since they were put on disk, even where the content is the same. */
  touched(): Promise<string[]> {
    return this.#list(['diff-files', '--name-only', '-z', '--ignore-submodules=all']);
  }

  /** Those of `touched` that really differ. */
  changed(): Promise<string[]> {
    return this.#list(['diff', '--name-only', '-z', '--no-renames', '--ignore-submodules=all']);
  }

  /** The topmost untracked files and folders, ignored ones too. */
  async untracked(): Promise<string[]> {
    return (await this.#list(['ls-files', '--others', '--directory', '-z'])).map((path) => path.replace(/\/$/, ''));
  }

  async putBack(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return;
    await this.repo.git(['checkout-index', '-f', '-u', '-z', '--stdin'], { ...this.#options, input: nulEnded(paths) });
  }

  async #list(args: readonly string[]): Promise<string[]> {
    return fields(await this.repo.git(args, this.#options));
  }
}
