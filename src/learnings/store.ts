import type { Config } from '../config/schema.ts';
import { readTexts } from '../plans/text-files.ts';
import type { Draft } from '../repo/draft.ts';
import type { Scope } from '../repo/scope.ts';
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
  return [...(await readTexts(draft, paths))].map(([path, text]) => readLearning(path, text));
}
