import { randomUUID } from 'node:crypto';
import { chmod, lstat, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, messageOf, OutsideError } from '../../../errors.ts';
import { code, md } from '../../../markdown/write.ts';
import { Draft } from '../../../repo/draft.ts';
import { cleanPath } from '../../../repo/paths.ts';
import type { Repo } from '../../../repo/repo.ts';
import type { Place } from './place.ts';

const LARGEST_FILE = 2 * 2 ** 20;
const MOST_TRIES = 5;

/** The path from the repository's root of the file that was typed, after any links, or nothing if there is none. */
export async function locate(repo: Repo, cwd: string, typed: string): Promise<string | undefined> {
  for (const folder of [cwd, repo.root]) {
    const real = await realpath(resolve(folder, typed)).catch(() => undefined);
    if (!real || !(await lstat(real)).isFile()) continue;
    const path = relative(await realpath(repo.root), real);
    if (path.split(sep)[0] === '..' || isAbsolute(path)) {
      throw new InputError(`${typed} is outside the repository. Copy the plan into it first.`);
    }
    return cleanPath(path);
  }
  return undefined;
}

/** Files in the working tree, tracked or not. The first is the plan. Saving commits nothing. */
export async function onDisk(repo: Repo, paths: readonly string[]): Promise<Place> {
  const load = async (path: string): Promise<Buffer | undefined> => {
    const found = await lstat(join(repo.root, path)).catch(() => undefined);
    if (!found?.isFile()) return undefined;
    if (found.size > LARGEST_FILE) throw new InputError(`${path} is over the limit of 2 MiB. Split it.`);
    return readFile(join(repo.root, path)).catch((error: unknown) => {
      throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
    });
  };
  const open = async (): Promise<{ draft: Draft; loaded: Map<string, Buffer> }> => {
    const [draft, loaded] = [await Draft.open(repo, undefined), new Map<string, Buffer>()];
    for (const path of paths) {
      const bytes = await load(path);
      if (bytes) draft.write(path, loaded.set(path, bytes).get(path)!);
    }
    return { draft, loaded };
  };

  return {
    draft: (await open()).draft,
    async save(_message, change) {
      for (let tries = 0; tries < MOST_TRIES; tries += 1) {
        const { draft, loaded } = await open();
        await change(draft);
        const files = await Promise.all(
          [...loaded].map(async ([path, old]) => ({
            path,
            old,
            next: (await draft.bytes(path))!,
            now: await load(path),
          })),
        );
        if (files.some(({ old, now }) => !now?.equals(old))) continue;
        for (const { path, old, next } of files) if (!next.equals(old)) await replace(join(repo.root, path), next);
        return { where: md`${code(paths[0]!)} is edited and not committed.` };
      }
      throw new OutsideError(`${paths[0]} keeps changing, so it was not written. Ask again when it is at rest.`);
    },
  };
}

/** By a rename, so that a full disk or a kill never leaves half a plan. */
async function replace(path: string, bytes: Buffer): Promise<void> {
  const temporary = join(path, '..', `.slicewright-${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, bytes, { flag: 'wx' });
    await chmod(temporary, (await lstat(path)).mode);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw new OutsideError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
