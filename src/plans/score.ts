// A score belongs to the files that were assessed. plan.md records a digest of them beside it.
import { createHash } from 'node:crypto';
import { frontMatterValue, readFrontMatter, setFrontMatter } from '../markdown/front-matter.ts';
import { recordedScore } from './recorded.ts';
import { PLAN, SLICE_FILES, type SliceFiles } from './slice.ts';

const DIGEST = 'scored-files';

/** The recorded score, unless the files have changed since. A score that a person wrote is taken at its word. */
export function currentScore(files: SliceFiles): number | undefined {
  const plan = files.get(PLAN) ?? '';
  const recorded = frontMatterValue(readFrontMatter(plan).data, DIGEST);
  return recorded === undefined || recorded === digestOf(files) ? recordedScore(plan) : undefined;
}

/** The files with their score recorded, or with none. */
export function withScore(files: SliceFiles, score: number | undefined): SliceFiles {
  const plan = files.get(PLAN);
  if (plan === undefined) return files;
  const digest = score === undefined ? undefined : digestOf(files);
  return new Map(files).set(PLAN, setFrontMatter(plan, { score, [DIGEST]: digest }));
}

/** Front matter and line ends do not count. */
export function digestOf(files: SliceFiles): string {
  const texts = SLICE_FILES.map((name) => {
    const text = files.get(name) ?? '';
    return (name === PLAN ? readFrontMatter(text).body : text).replaceAll('\r', '').trim();
  });
  return createHash('sha256').update(texts.join('\0')).digest('hex').slice(0, 12);
}
