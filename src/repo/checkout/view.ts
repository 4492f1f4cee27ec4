import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { nulEnded } from '../git.ts';
import type { Repo } from '../repo.ts';
import type { Scope } from '../scope.ts';

/**
 * Writes a tree, less its hidden paths, to a folder under `scratch`. A command that sees only this folder cannot even
 * learn the name of a hidden or untracked file. Later calls write only what differs.
 */
export async function writeView(repo: Repo, scope: Scope, tree: string, scratch: string): Promise<string> {
  const folder = join(scratch, 'view');
  mkdirSync(folder, { recursive: true });
  const hidden = scope.config.hide.length > 0 ? [...(await repo.files(tree)).keys()].filter(scope.hidden) : [];
  let visible = tree;
  if (hidden.length > 0) {
    const env = { GIT_INDEX_FILE: join(scratch, 'filter-index') };
    rmSync(env.GIT_INDEX_FILE, { force: true });
    await repo.git(['read-tree', tree], { env });
    await repo.git(['update-index', '--force-remove', '-z', '--stdin'], { env, input: nulEnded(hidden) });
    visible = await repo.git(['write-tree'], { env });
  }
  const env = { GIT_INDEX_FILE: join(scratch, 'view-index'), GIT_DIR: repo.gitDir, GIT_WORK_TREE: folder };
  await repo.git(['read-tree', '--reset', '-u', '--no-recurse-submodules', visible], { env });
  return folder;
}
