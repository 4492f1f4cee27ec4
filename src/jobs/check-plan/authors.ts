// Which lines of a plan people wrote. Git knows, since the planning jobs sign their commits with a trailer.
import type { SliceFiles } from '../../plans/slice.ts';
import type { Draft } from '../../repo/draft.ts';

export const TRAILER = 'Planned-by: Slicewright';

export interface OwnLine {
  file: string;
  line: number;
  text: string;
}

export const hasWords = (line: string): boolean => /[\p{L}\p{N}]/u.test(line);

export async function linesByPeople({ repo, base }: Draft, folder: string, files: SliceFiles): Promise<OwnLine[]> {
  if (!base || files.size === 0) return [];
  const ours = new Set((await repo.git(['rev-list', `--grep=^${TRAILER}$`, base, '--'])).split('\n'));
  const found = [...files].map(async ([file, content]) => {
    const lines = content.split('\n');
    // An empty name clears blame.ignoreRevsFile, which names a file of the code's branch.
    const blame = await repo.attempt(['blame', '--porcelain', '--ignore-revs-file=', base, '--', `${folder}/${file}`]);
    return [...blame.stdout.toString().matchAll(/^([\da-f]{40,64}) \d+ (\d+)/gm)]
      .filter(([, commit]) => !ours.has(commit!))
      .map(([, , line]) => ({ file, line: Number(line), text: lines[Number(line) - 1]?.trim() ?? '' }))
      .filter(({ text }) => hasWords(text) && !/^score(?:d-files)?:/i.test(text));
  });
  return (await Promise.all(found)).flat();
}
