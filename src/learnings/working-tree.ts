// The store as it is on disk, committed or not, in a git repository or outside one. Links are never followed.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '../errors.ts';
import { decode } from '../text/decode.ts';
import { type Learning, readLearning } from './learning.ts';
import { isMarkdown } from './store.ts';

const LARGEST_LEARNING_MIB = 8;
const NOT_WALKED = new Set(['.git', 'node_modules', '.venv', '__pycache__']);

/** `skipped` says why each file that could not be read was left out. */
export function readStoreOnDisk(root: string, folder: string): { learnings: Learning[]; skipped: Map<string, string> } {
  const learnings: Learning[] = [];
  const skipped = new Map<string, string>();
  for (const { path } of entriesUnder(root, folder).filter((entry) => entry.isFile && isMarkdown(entry.path))) {
    try {
      if (statSync(join(root, path)).size > LARGEST_LEARNING_MIB * 2 ** 20) {
        throw new InputError(`It is over the limit of ${LARGEST_LEARNING_MIB} MiB. Split it.`);
      }
      learnings.push(readLearning(path, decode(readFileSync(join(root, path)))));
    } catch (error) {
      skipped.set(path, `The file was not read. ${messageOf(error)}`);
    }
  }
  return { learnings, skipped };
}

export function pathsOnDisk(root: string): string[] {
  return entriesUnder(root, '').map(({ path }) => path);
}

function entriesUnder(root: string, folder: string): { path: string; isFile: boolean }[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = folder ? `${folder}/${entry.name}` : entry.name;
        const inside = entry.isDirectory() && !NOT_WALKED.has(entry.name) ? entriesUnder(root, path) : [];
        return [{ path, isFile: entry.isFile() }, ...inside];
      });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES'].includes(codeOf(error) ?? '')) return [];
    throw error;
  }
}
