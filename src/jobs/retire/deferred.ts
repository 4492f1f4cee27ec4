// What other slices put off, and marking it resolved.
import { applyEdits } from '../../markdown/lines.ts';
import { nodesOf, parse, sections, spanOf, tables } from '../../markdown/read.ts';
import { md } from '../../markdown/write.ts';
import { relativeLink } from '../../plans/indexes.ts';
import { COMPLETED, listSlices, type SlicePlan } from '../../plans/layout.ts';
import { editText, readTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';

export interface DeferredItem {
  /** What the worker calls it. */
  key: string;
  slice: string;
  folder: string;
  text: string;
}

const RESOLVED = /\*\*Resolved|\bresolved (?:by|in)\b|^~~|^\[x\]/i;

export async function deferredElsewhere(plans: Draft, own: SlicePlan): Promise<DeferredItem[]> {
  const others = listSlices(plans).filter(({ folder }) => folder !== own.folder);
  const texts = await readTexts(
    plans,
    others.map(({ folder }) => `${folder}/${COMPLETED}`),
  );
  return others
    .flatMap(({ name, folder }) =>
      openItems(texts.get(`${folder}/${COMPLETED}`) ?? '').map(({ text }) => ({ slice: name, folder, text })),
    )
    .map((item, i) => ({ key: `D${i + 1}`, ...item }));
}

/** Adds to the item's own line. False when someone has changed the item since it was read. */
export async function markResolved(plans: Draft, item: DeferredItem, by: SlicePlan, date: string): Promise<boolean> {
  const mark = md` **Resolved** by ${relativeLink(by.name, item.folder, `${by.folder}/${COMPLETED}`)} on ${date}.`;
  let marked = false;
  await editText(plans, `${item.folder}/${COMPLETED}`, (text) => {
    const end = openItems(text).find((open) => open.text === item.text)?.end;
    marked = end !== undefined;
    return end === undefined ? text : applyEdits(text, [{ start: end, end, text: mark.source }]);
  });
  return marked;
}

/** The bullets and table rows under a heading about what is deferred. */
function openItems(text: string): { text: string; end: number }[] {
  const section = sections(text).find(({ heading, depth }) => depth > 1 && /\bdeferred\b/i.test(heading));
  if (!section) return [];
  const { body, bodyStart } = section;
  const bullets = parse(body)
    .children.flatMap((block) => (block.type === 'list' ? block.children : []))
    .flatMap((item) => (item.checked ? [] : nodesOf(item, 'paragraph').slice(0, 1).map(spanOf)));
  const rows = tables(body).flatMap((table) =>
    table.rows.map(({ start, cells }) => ({ start, end: cells.at(-1)?.end ?? start })),
  );
  return [...bullets, ...rows]
    .map(({ start, end }) => ({ text: body.slice(start, end), end: bodyStart + end }))
    .filter((item) => item.text !== '' && !RESOLVED.test(item.text));
}
