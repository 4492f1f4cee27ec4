import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fields } from '../repo/git.ts';
import type { Repo } from '../repo/repo.ts';
import type { ProjectFiles } from '../suite/runners/runner.ts';
import { decode } from '../text/decode.ts';

const LARGEST_READ = 2 ** 20;

/** The working tree less what is ignored, since a project may be set up before its first commit. */
export async function workingFiles(repo: Repo): Promise<ProjectFiles> {
  const listed = fields(await repo.git(['ls-files', '-z', '--cached', '--others', '--exclude-standard']));
  const read = async (path: string): Promise<string | undefined> => {
    const file = join(repo.root, path);
    const found = await stat(file).catch(() => undefined);
    return found?.isFile() && found.size <= LARGEST_READ ? decode(await readFile(file)) : undefined;
  };
  return { paths: listed.filter((path) => !/(?:^|\/)node_modules\//.test(path)), read };
}
