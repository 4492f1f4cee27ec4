import { findSlice, requireSlice } from '../../plans/find.ts';
import { listSlices, type SlicePlan } from '../../plans/layout.ts';
import { byName } from '../../plans/names.ts';
import type { Draft } from '../../repo/draft.ts';
import type { JobRequest } from '../job.ts';

/** The slice that the answers are for, and the answers without its name. */
export async function sliceAndWords(
  plans: Draft,
  { words, options, subject }: JobRequest,
  branch: string | undefined,
): Promise<{ slice: SlicePlan; words: string[] }> {
  const kind = 'slice';
  if (typeof options.slice === 'string')
    return { slice: await requireSlice(plans, { name: options.slice, kind }), words };

  const [first = '', ...rest] = words;
  const slices = listSlices(plans);
  const named = byName(slices)(first);
  const own = await findSlice(plans, { subject, branch, kind });
  // On a slice's own issue, "billing should be monthly" is an answer even where another slice is called billing.
  const isBeforeChoices = /^\d+[a-z]\b/i.test(rest[0] ?? '');
  if (named && (!own || !subject || isBeforeChoices)) return { slice: named, words: rest };
  if (own) return { slice: own, words };

  const drafts = slices.filter(({ stage }) => stage === 'draft');
  const isMisspelt = isBeforeChoices && !/^Q?\d/i.test(first);
  if (drafts.length === 1 && !subject && !isMisspelt) return { slice: drafts[0]!, words };
  return { slice: await requireSlice(plans, { name: isMisspelt ? first : undefined, kind }), words };
}
