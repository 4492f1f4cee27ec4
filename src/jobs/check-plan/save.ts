import { setFrontMatter } from '../../markdown/front-matter.ts';
import { upsertRows } from '../../plans/indexes.ts';
import { day, isRollUp, listSlices } from '../../plans/layout.ts';
import { mergeText } from '../../plans/merge.ts';
import { recordedIssue } from '../../plans/recorded.ts';
import { digestOf, withScore } from '../../plans/score.ts';
import { PLAN, readSliceFiles, type SliceFiles } from '../../plans/slice.ts';
import { updatePlans } from '../../plans/store.ts';
import { editTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import { TRAILER } from './authors.ts';
import { refuseRetired, type Workbench } from './workbench.ts';

/**
 * Saves the workbench as one commit, merged with whatever was written meanwhile, and leaves it holding what was saved.
 * Where the merge brought changes in, the score no longer holds, and is dropped.
 */
export async function save(bench: Workbench, verb: string): Promise<{ commit: string | undefined; merged: boolean }> {
  const { ports, description } = bench;
  const { value, commit } = await updatePlans(ports, `${verb} ${bench.slice.name}\n\n${TRAILER}`, async (plans) => {
    // It may have been accepted meanwhile.
    const namesakes = listSlices(plans).filter(({ name }) => name === bench.slice.name);
    const slices = namesakes.filter((namesake) => !isRollUp(plans, namesake));
    const slice = slices.find(({ folder }) => folder === bench.slice.folder) ?? slices[0] ?? bench.slice;
    refuseRetired(slice);
    const files = await mergedWith(plans, slice.folder, bench);
    const merged = digestOf(files) !== digestOf(bench.files);

    const isUntouched = !bench.assessment && digestOf(bench.files) === digestOf(bench.base) && !bench.issue;
    const scored = isUntouched ? [] : [...withScore(files, merged ? undefined : bench.assessment?.score)];
    await editTexts(plans, new Map(scored.map(([name, text]) => [`${slice.folder}/${name}`, () => text])));
    if (description !== undefined) {
      const initial = { path: `${slice.folder}/${PLAN}`, date: day(ports.now()), description };
      // A new slice takes over the row that session plans made under its name.
      const own = slices.length === 0 && namesakes.length > 0 && { ...initial, status: 'PLANNING' as const };
      await upsertRows(plans, 'slices', { name: slice.name, initial, ...own });
    }
    return { slice, files, merged };
  });
  Object.assign(bench, { slice: value.slice, files: value.files, base: value.files });
  if (value.merged) bench.assessment = undefined;
  return { commit, merged: value.merged };
}

async function mergedWith(plans: Draft, folder: string, bench: Workbench): Promise<SliceFiles> {
  const files = new Map(withScore(await readSliceFiles(plans, folder), undefined));
  for (const [name, ours] of bench.files) {
    const [base, theirs] = [bench.base.get(name), files.get(name)];
    if (theirs !== undefined) files.set(name, await mergeText(plans.repo, { base: base ?? '', ours, theirs }));
    else if (ours !== base) files.set(name, ours);
  }
  const plan = files.get(PLAN);
  const issue = recordedIssue(bench.base.get(PLAN) ?? '') ?? bench.issue;
  if (plan !== undefined && issue && !recordedIssue(plan)) files.set(PLAN, setFrontMatter(plan, { issue }));
  return files;
}
