// Retires a slice, in a draft of the plans branch. Nothing is deleted.
import { Markdown } from '../../markdown/write.ts';
import { archiver } from '../../plans/archive.ts';
import { countsText, withoutCounts } from '../../plans/completed.ts';
import { descriptionSource, readIndex, upsertRows } from '../../plans/indexes.ts';
import { ARCHIVE, AUDIT_REPORT, COMPLETED, listSlices, type SlicePlan, spelt, WORK_GRAPH } from '../../plans/layout.ts';
import { byName } from '../../plans/names.ts';
import { CONTRACT, SCHEMA, SLICE_FILES } from '../../plans/slice.ts';
import { namesStory } from '../../plans/slice/stories.ts';
import { readText } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import { type DeferredItem, markResolved } from './deferred.ts';
import type { Account, Dossier } from './historian.ts';
import type { SortedStory } from './sort.ts';
import { writeSummary } from './summary.ts';

/** The contract and the diagram stay, since other slices read them. */
const ARCHIVED = [...SLICE_FILES.filter((file) => file !== CONTRACT && file !== SCHEMA), WORK_GRAPH, AUDIT_REPORT];

export function pathsToArchive(plans: Draft, { folder }: SlicePlan): string[] {
  return ARCHIVED.map((file) => spelt(plans, `${folder}/${file}`));
}

export interface Shelved {
  path: string;
  archived: string[];
  resolved: DeferredItem[];
}

export async function shelve(
  plans: Draft,
  dossier: Dossier,
  account: Account,
  stories: SortedStory[],
  date: string,
): Promise<Shelved> {
  const { slice } = dossier;
  const { name, folder } = slice;
  const path = spelt(plans, `${folder}/${COMPLETED}`);
  const others = listSlices(plans).filter((other) => other.name !== name);
  const { text, counts } = writeSummary({
    slice,
    date,
    stories,
    account,
    others,
    earlier: (await readText(plans, path)) ?? '',
  });

  const archive = archiver(plans);
  const archived = [...pathsToArchive(plans, slice), path]
    .filter((from) => plans.has(from))
    .map((from) => archive(from, `${folder}/${ARCHIVE}${from.slice(folder.length)}`));
  plans.write(path, text);

  const complete = dossier.stories.filter((_, i) => stories[i]?.state === 'complete');
  const delivers = account.resolves.filter(({ story: id }) => complete.some((story) => namesStory(id, story)));
  const resolved: DeferredItem[] = [];
  for (const item of dossier.deferred.filter(({ key }) => delivers.some((claim) => claim.item === key))) {
    if (await markResolved(plans, item, slice, date)) resolved.push(item);
  }

  const row = byName(await readIndex(plans, 'slices'))(name);
  const description = row
    ? new Markdown(`${withoutCounts(descriptionSource(row))} ${countsText(counts)}`.trim())
    : `[${name}] ${name} ${countsText(counts)}`;
  await upsertRows(plans, 'slices', { name, path, status: 'DONE', description, initial: { date } });
  return { path, archived, resolved };
}
