import { InputError } from '../errors.ts';
import { clip, head } from '../text/cut.ts';

const LONGEST_NAME = 60;
/** `sessions/INDEX.md` and its README are not plans, and Windows cannot check out the rest. */
const RESERVED = /^(?:index|readme|con|prn|aux|nul|com\d|lpt\d)$/;

/** What names are compared by, so that `User Billing` finds `user-billing`. It may be empty. */
export function nameKey(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize()
    .toLowerCase()
    .split(/[^\p{L}\p{N}\p{M}]+/u)
    .filter((word) => /[\p{L}\p{N}]/u.test(word))
    .join('-');
}

/** A name that is safe as a folder, a file and a branch: lower-case words joined by hyphens. */
export function safeName(text: string): string {
  const key = nameKey(text);
  if (!key) {
    throw new InputError(`${JSON.stringify(clip(text, 100))} cannot be a name. Use letters or digits, as in billing.`);
  }
  const name = key.length > LONGEST_NAME ? head(key, LONGEST_NAME).replace(/-[^-]*$/, '') : key;
  return RESERVED.test(name) ? `${name}-plan` : name;
}

/** Looks things up by name: the exact name first, then any that differs only in case or punctuation. */
export function byName<Named extends { name: string }>(all: readonly Named[]): (name: string) => Named | undefined {
  const lastFirst = all.toReversed();
  const exact = new Map(lastFirst.map((one) => [one.name, one]));
  const loose = new Map(lastFirst.map((one) => [nameKey(one.name) || one.name, one]));
  return (name) => exact.get(name) ?? loose.get(nameKey(name));
}

/** Puts each plan with its rows of an index. A row with no plan, and a plan with no row, are there too. */
export function pairByName<Row extends { name: string }, Plan extends { name: string }>(
  rows: readonly Row[],
  plans: readonly Plan[],
): { name: string; rows: Row[]; plan: Plan | undefined }[] {
  const planNamed = byName(plans);
  const pairs = new Map<string, { name: string; rows: Row[]; plan: Plan | undefined }>();
  for (const row of rows) {
    const plan = planNamed(row.name);
    const name = plan?.name ?? row.name;
    if (!pairs.has(name)) pairs.set(name, { name, rows: [], plan });
    pairs.get(name)?.rows.push(row);
  }
  for (const plan of plans) {
    if (!pairs.has(plan.name)) pairs.set(plan.name, { name: plan.name, rows: [], plan });
  }
  return [...pairs.values()];
}
