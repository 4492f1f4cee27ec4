import { isWordUnit, termsOf } from './terms.ts';

/** Keeps a hash within V8's small integers, which a Map looks up fastest. */
const HASH_MASK = 0x3fffffff;
const FNV_PRIME = 16777619;

/**
 * Finds a query's terms in texts. A large store has millions of words and few distinct ones, so each word is known by
 * two hashes, and is cut out, split and stemmed only the first time.
 */
export class Scanner {
  readonly #numbers: ReadonlyMap<string, number>;
  readonly #seen = new Map<number, { check: number; terms: number[] }>();

  constructor(terms: readonly string[]) {
    this.#numbers = new Map(terms.map((term, i) => [term, i]));
  }

  /** Adds `worth` to a term's place in `totals` for each time that the text holds it. */
  tally(text: string, totals: Float64Array, worth: number): void {
    for (let at = 0; at < text.length; at += 1) {
      const start = at;
      let key = 0;
      let check = 0;
      for (; at < text.length; at += 1) {
        const unit = text.charCodeAt(at);
        if (!isWordUnit(unit)) break;
        key = (Math.imul(key, 131) + unit) & HASH_MASK;
        check = Math.imul(check ^ unit, FNV_PRIME) & HASH_MASK;
      }
      if (at === start) continue;
      let word = this.#seen.get(key);
      if (word?.check !== check) this.#seen.set(key, (word = { check, terms: this.#termsIn(text.slice(start, at)) }));
      for (const term of word.terms) totals[term]! += worth;
    }
  }

  #termsIn(word: string): number[] {
    return termsOf(word).flatMap((term) => this.#numbers.get(term) ?? []);
  }
}
