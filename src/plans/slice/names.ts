import { distance } from 'fastest-levenshtein';

/** The same for `LineItem`, `line_item` and `LINE-ITEM`. */
export const foldName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The words of a name, in lower case. */
export const partsOf = (name: string): string[] => name.split(/(?<=[a-z\d])(?=[A-Z])|[_.-]/).map(foldName);

/** The same for `Category` and `categories`, too. */
export function entityKey(name: string): string {
  return foldName(name)
    .replace(/ies$/, 'y')
    .replace(/(?<=s|x|ch|sh)es?$|(?<!s|u)s$/, '')
    .replace(/(?<=s|x|ch|sh)e$/, '');
}

/** Whether one name looks like a slip of the keyboard for another. Longer names leave room for two slips. */
export function isSlip(a: string, b: string): boolean {
  const [x, y] = [foldName(a), foldName(b)];
  const length = Math.max(x.length, y.length);
  if (x === y || length < 5 || Math.abs(x.length - y.length) > 2) return false;
  // E_1001 and E_1002 are two names.
  if (x.replace(/\d/g, '') === y.replace(/\d/g, '')) return false;
  const isSwap = [...x].sort().join('') === [...y].sort().join('');
  return distance(x, y) <= (length >= 12 || isSwap ? 2 : 1);
}
