import { messageOf } from '../../errors.ts';
import { setFrontMatter } from '../../markdown/front-matter.ts';
import { editText, editTexts, readTexts } from '../../plans/text-files.ts';
import { assemble, type Deepening } from './assemble.ts';
import type { Manifest } from './manifest.ts';
import { takeRecord } from './plan/record.ts';
import { carryOver } from './plan/rewrite.ts';
import { sectionsOf } from './plan/sections.ts';
import type { Skill } from './skills/discover.ts';
import { fillStories } from './stories/prd.ts';
import type { Target } from './target/find.ts';
import type { Saved } from './target/place.ts';

class Clash extends Error {}

/**
 * Lays the rewrites over the plan as it is now, so that an edit made during the run is kept, and checks it again.
 * Where the two cannot both stand, nothing is written.
 */
export async function save(
  target: Target,
  manifest: Manifest,
  deepening: Deepening,
  skills: readonly Skill[],
): Promise<Saved | { clash: string }> {
  try {
    return await target.place.save(`Deepen ${target.name}`, async (draft) => {
      const current = await readTexts(draft, target.paths);
      const main = target.paths[0]!;
      if (!current.has(main)) throw new Clash('It was moved or removed.');
      const { files, record } = takeRecord(current);
      if (record && record !== manifest.record) throw new Clash('Its Decision Record was changed.');
      const rewrites = carryOver(deepening.rewrites, manifest.sections, sectionsOf(files));
      if (!rewrites) throw new Clash('A section that was rewritten was also edited.');
      const assembled = assemble(files, { ...deepening, rewrites });
      if (assembled.faults.length > 0) throw new Clash(`With that edit, a check fails: ${assembled.faults[0]}`);

      await editTexts(draft, new Map([...assembled.files].map(([path, text]) => [path, () => text])));
      // A score is always that of the saved files, and these have not been assessed.
      if (deepening.isSlice && rewrites.length > 0) {
        await editText(draft, main, (text) => setFrontMatter(text, { score: undefined }));
      }
      if (target.prd && draft.has(target.prd)) await editText(draft, target.prd, (prd) => fillStories(prd, skills));
    });
  } catch (error) {
    if (error instanceof Clash) return { clash: messageOf(error) };
    throw error;
  }
}
