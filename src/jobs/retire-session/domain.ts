// Which slice collects a session plan.
import type { Config } from '../../config/schema.ts';
import { type FrontMatter, frontMatterValue, readFrontMatter } from '../../markdown/front-matter.ts';
import type { IndexRow } from '../../plans/indexes.ts';
import type { SlicePlan } from '../../plans/layout.ts';
import { byName, nameKey, safeName } from '../../plans/names.ts';
import type { Session } from './finished.ts';

const FALLBACK = 'misc-session-work';

/** Gives a function from a session plan to the name of its domain's folder under `released/`. */
export function domainFinder(
  slices: readonly SlicePlan[],
  rows: readonly IndexRow[],
  domains: Config['plans']['domains'],
): (session: Session) => string {
  const folderNamed = byName(slices.toSorted((a, b) => Number(a.stage === 'draft') - Number(b.stage === 'draft')));
  const rowNamed = byName(rows);
  const configured = byName(Object.entries(domains).map(([name, slice]) => ({ name, slice })));
  // Of several slices with one tag, a released one is the better home.
  const isReleased = (row: IndexRow): number => Number(folderNamed(row.name)?.stage === 'released');
  const ranked = rows.toSorted((a, b) => isReleased(b) - isReleased(a));
  const tagged = byName(ranked.flatMap(({ name, tags }) => tags.map((tag) => ({ name: tag, slice: name }))));

  const throughTag = (tag: string): string | undefined =>
    configured(tag)?.slice ?? (folderNamed(tag) ?? rowNamed(tag))?.name ?? tagged(tag)?.slice;

  return (session) => {
    const { data } = readFrontMatter(session.text);
    const tag = session.rows[0]?.tags[0] ?? (firstValue(data, 'tags') ?? firstValue(data, 'tag'))?.split(',')[0];
    const named = [parentOf(data), tag && throughTag(tag)].find((name) => name && nameKey(name)) ?? FALLBACK;
    return folderNamed(named)?.name ?? folderNamed(safeName(named))?.name ?? safeName(named);
  };
}

/** From `billing`, `released/billing/plan.md`, `billing/plan.md` or `[[billing]]`. */
function parentOf(data: FrontMatter['data']): string | undefined {
  const parent = firstValue(data, 'parent') ?? 'none';
  const name = /(?:draft|released)\/([^/)]+)/.exec(parent)?.[1] ?? parent.replace(/(?:\/plan|\/completed)?\.md$/i, '');
  return /^(?:none|n\/a)$/i.test(name) ? undefined : name;
}

function firstValue(data: FrontMatter['data'], key: string): string | undefined {
  const [value] = [frontMatterValue(data, key)].flat(3);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}
