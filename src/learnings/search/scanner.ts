import { isWordUnit, termsOf } from './terms.ts';

/** Keeps a hash within V8's small integers, which a Map looks up fastest. */
const HASH_MASK = 0x3fffffff;

/**
 * Finds a query's terms in texts. A large store has millions of words and few distinct ones, so each word is known by
 * its hash, and is cut out, split and stemmed only the first time.
 */
export class Scanner {
  readonly #numbers: ReadonlyMap<string, number>;
  readonly #seen = new Map<number, { word: string; terms: number[] }>();

  constructor(terms: readonly string[]) {
    this.#numbers = new Map(terms.map((term, i) => [term, i]));
  }

  /** Adds `worth` to a term's place in `totals` for each time that the text holds it. */
  tally(text: string, totals: Float64Array, worth: number): void {
    for (let at = 0; at < text.length; at += 1) {
      const start = at;
      let hash = 0;
      for (; at < text.length && isWordUnit(text.charCodeAt(at)); at += 1) {
        hash = (Math.imul(hash, 131) + text.charCodeAt(at)) & HASH_MASK;
      }
      if (at > start) for (const term of this.#termsAt(text, start, at, hash)) totals[term]! += worth;
    }
  }

  #termsAt(text: string, start: number, end: number, hash: number): number[] {
    const seen = this.#seen.get(hash);
    if (seen?.word.length === end - start && text.startsWith(seen.word, start)) return seen.terms;
    const word = text.slice(start, end);
    const terms = termsOf(word).flatMap((term) => this.#numbers.get(term) ?? []);
    this.#seen.set(hash, { word, terms });
    return terms;
  }
}
