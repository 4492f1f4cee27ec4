import type { Config } from '../config/schema.ts';
import type { Draft } from '../repo/draft.ts';
import type { Scope } from '../repo/scope.ts';
import { decode } from '../text/decode.ts';
import { type Learning, readLearning } from './learning.ts';

export interface StorePorts {
  config: Config;
  scope: Scope;
}

export function isMarkdown(path: string): boolean {
  return /\.(?:md|markdown)$/i.test(path);
}

/** Every learning in a draft that workers may see, in order of path. */
export async function readStore(draft: Draft, { config, scope }: StorePorts): Promise<Learning[]> {
  const folder = `${config.learnings.folder}/`;
  const paths = draft.paths().filter((path) => path.startsWith(folder) && isMarkdown(path) && !scope.hidden(path));
  const learnings: Learning[] = [];
  for (const [path, text] of await draft.readAll(paths)) {
    const isUtf8 = !text.includes('\0') && !text.includes('\ufffd');
    learnings.push(readLearning(path, isUtf8 ? text : decode((await draft.bytes(path))!)));
  }
  return learnings;
}
