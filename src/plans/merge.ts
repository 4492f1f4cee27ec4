import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OutsideError } from '../errors.ts';
import { lineEnd } from '../markdown/lines.ts';
import type { Repo } from '../repo/repo.ts';

/** `git merge-file` exits with the number of conflicts, up to this. */
const MOST_CONFLICTS = 127;

/** Merges a job's edit of a text with what others made of it meanwhile. Where they collide, the others' stays. */
export async function mergeText(repo: Repo, texts: { base: string; ours: string; theirs: string }): Promise<string> {
  if (texts.theirs === texts.base) return texts.ours;
  if (texts.ours === texts.base) return texts.theirs;
  const folder = await mkdtemp(join(tmpdir(), 'slicewright-merge-'));
  try {
    const sides = ['ours', 'base', 'theirs'] as const;
    await Promise.all(sides.map((side) => writeFile(join(folder, side), texts[side].replaceAll('\r\n', '\n'))));
    const paths = sides.map((side) => join(folder, side));
    const { code, stdout, stderr } = await repo.attempt(['merge-file', '--stdout', '--theirs', ...paths]);
    if (code > MOST_CONFLICTS) throw new OutsideError(`git merge-file failed: ${stderr}`);
    return stdout.toString().replaceAll('\n', lineEnd(texts.theirs));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
