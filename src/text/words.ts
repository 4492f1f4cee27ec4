import { distance } from 'fastest-levenshtein';

/** "1 test", "1,200 tests". */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? noun : plural}`;
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const fold = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const typed = fold(word.slice(0, 100));
  const gap = (name: string): number => (typed.length > 2 && name.startsWith(typed) ? 1 : distance(typed, name));
  const [best] = candidates.map((name) => ({ name, gap: gap(fold(name)) })).sort((a, b) => a.gap - b.gap);
  return best && best.gap <= Math.max(2, typed.length / 3) ? best.name : undefined;
}

/** "a, b, c and 4 more". */
export function someOf(items: readonly string[], most = 5): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${(items.length - most).toLocaleString('en-US')} more` : shown;
}
