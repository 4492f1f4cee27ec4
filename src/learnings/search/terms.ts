import { stem } from './stem.ts';

/** Letters and digits of most scripts. */
const WORD = /[0-9A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u3040-\ud7ff]+/g;
const IDENTIFIER_PART = /\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\p{Lu}|\p{N}+/gu;
/** Scripts that are written without spaces. */
const UNSPACED = /[\u0e00-\u0e7f\u3040-\ud7ff]/;

const STOP_WORDS = new Set(
  `a about after again all also am an and any anything are aren as at be because been before being both but by can
   cannot could couldn d did didn do does doesn doing don each even ever for from get gets getting got had has hasn
   have having he her here him his how i if in into is isn it its just like ll m may me might more most much must my no
   nor not now of on one only onto or other our ours out own re really s she should so some something still such t than
   that the their them then there these they this those though through to too until up us ve very want wants was wasn
   we were what when where whether which while who whom whose why will with won would yet you your`.split(/\s+/),
);

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** For each UTF-16 unit: 1 in a word, -1 not, 0 not asked yet. */
const units = new Int8Array(0x10000);

export function isWordUnit(unit: number): boolean {
  return (units[unit] ||= wordsOf(String.fromCharCode(unit)).length > 0 ? 1 : -1) > 0;
}

/** What one word is found by: itself and, for an identifier such as `parseHTTPHeaders`, each of its parts. */
export function termsOf(word: string): string[] {
  const forms = [word, ...(word.match(IDENTIFIER_PART) ?? [])].flatMap(pairsIfUnspaced).map(fold);
  return [...new Set(forms.filter((form) => !STOP_WORDS.has(form)).map(stem))];
}

/** Neighbours as one word, since one person's `log in` or `time-out` is another's `login` or `timeout`. */
export function compoundsOf(words: readonly string[]): string[] {
  return words.slice(1).map((word, i) => stem(fold(`${words[i]}${word}`)));
}

function fold(word: string): string {
  return word
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

function pairsIfUnspaced(word: string): string[] {
  if (word.length < 2 || !UNSPACED.test(word)) return [word];
  return Array.from({ length: word.length - 1 }, (_, i) => word.slice(i, i + 2));
}
