import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from '../../errors.ts';

const RUNS_KEPT = 3;

/** Whether a path exists and is reached through no link. A command may have put one where a folder was. */
export function standsIn(root: string, path: string): boolean {
  const folder = dirname(join(root, path));
  try {
    return realpathSync(folder) === folder && lstatSync(join(root, path)) !== undefined;
  } catch {
    return false;
  }
}

/**
 * Where files that appeared or changed during a command are put. They are almost always the command's own, but one
 * could be a person's edit, so none is deleted until three runs later.
 */
export class Attic {
  readonly folder: string;

  constructor(
    private readonly root: string,
    all: string,
  ) {
    const earlier = existsSync(all) ? readdirSync(all).sort() : [];
    for (const run of earlier.slice(0, -RUNS_KEPT)) rmSync(join(all, run), { recursive: true, force: true });
    this.folder = join(all, new Date().toISOString().replaceAll(':', '-'));
  }

  /** Moves a file or folder out of the working tree. It replaces an earlier one of the same path. */
  take(path: string): void {
    if (!standsIn(this.root, path)) return;
    const [from, to] = [join(this.root, path), join(this.folder, path)];
    for (let parent = dirname(to); parent !== this.folder; parent = dirname(parent)) {
      if (isNoFolder(parent)) rmSync(parent);
    }
    mkdirSync(dirname(to), { recursive: true });
    rmSync(to, { recursive: true, force: true });
    try {
      renameSync(from, to);
    } catch (error) {
      if (codeOf(error) !== 'EXDEV') throw error;
      cpSync(from, to, { recursive: true, verbatimSymlinks: true });
      rmSync(from, { recursive: true });
    }
  }
}

function isNoFolder(path: string): boolean {
  try {
    return realpathSync(dirname(path)) === dirname(path) && !lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}
