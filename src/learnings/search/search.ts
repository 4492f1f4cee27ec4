// BM25F (Robertson, Zaragoza and Taylor, 2004). There is no index: one pass counts only the query's own terms.
import { posix } from 'node:path';
import { firstHeading, isStale, type Learning } from '../learning.ts';
import { Scanner } from './scanner.ts';
import { synonymsOf } from './synonyms.ts';
import { compoundsOf, termsOf, wordsOf } from './terms.ts';

export interface Match {
  learning: Learning;
  score: number;
}

/** BM25's k1 and b. The k1 is at the top of the usual range, because weights multiply the counts. */
const SATURATION = 2;
const LENGTH_EFFECT = 0.75;
const SYNONYM_WEIGHT = 0.5;
const STALE_WEIGHT = 0.5;
const MOST_TERMS = 200;

const TOPIC_KEYS = ['tags', 'module', 'symptoms', 'symptom', 'applies_when', 'keywords'];
const UNSEARCHED_KEYS = ['title', 'date', 'severity', 'status', 'stale_reason', 'stale_date', ...TOPIC_KEYS];

const PARTS: { weight: number; textOf: (learning: Learning) => string }[] = [
  { weight: 5, textOf: (one) => `${one.fields.get('title') ?? firstHeading(one)} ${posix.parse(one.path).name}` },
  { weight: 4, textOf: ({ fields }) => TOPIC_KEYS.map((key) => fields.get(key)).join(' ') },
  { weight: 2, textOf: ({ fields }) => [...fields].map(([k, v]) => (UNSEARCHED_KEYS.includes(k) ? '' : v)).join(' ') },
  { weight: 1, textOf: ({ body }) => body },
];

/** The learnings that share a term with the query, the best first. */
export function search(learnings: readonly Learning[], query: string): Match[] {
  const words = wordsOf(query);
  const asked = [...new Set([...words.flatMap(termsOf), ...compoundsOf(words)])].slice(0, MOST_TERMS);
  const terms = [...new Set([...asked, ...asked.flatMap(synonymsOf)])];
  const frequencies = weightedFrequencies(learnings, terms);
  const rarity = terms.map((_, term) => {
    const holders = frequencies.filter((row) => row[term]! > 0).length;
    return Math.log(1 + (learnings.length - holders + 0.5) / (holders + 0.5));
  });
  const meanings = asked.map((term, own) => ({ own, synonyms: synonymsOf(term).map((one) => terms.indexOf(one)) }));

  const scoreOf = (row: Float64Array): number => {
    const worth = (term: number): number => (rarity[term]! * row[term]!) / (SATURATION + row[term]!);
    // A word and its synonyms are one piece of evidence, so only the best of them counts.
    const best = meanings.map(({ own, synonyms }) =>
      Math.max(worth(own), ...synonyms.map((synonym) => SYNONYM_WEIGHT * worth(synonym))),
    );
    return (SATURATION + 1) * best.reduce((sum, one) => sum + one, 0);
  };
  return learnings
    .map((learning, i) => ({ learning, score: scoreOf(frequencies[i]!) * (isStale(learning) ? STALE_WEIGHT : 1) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

/** For each learning, how often each term occurs: weighted by the part that it is in, and less in a long part. */
function weightedFrequencies(learnings: readonly Learning[], terms: readonly string[]): Float64Array[] {
  const rows = learnings.map(() => new Float64Array(terms.length));
  const scanner = new Scanner(terms);
  for (const { weight, textOf } of PARTS) {
    const texts = learnings.map((learning) => textOf(learning).trim());
    const usualLength = texts.reduce((sum, text) => sum + text.length, 0) / texts.filter(Boolean).length;
    texts.forEach((text, i) => {
      const worth = weight / (1 - LENGTH_EFFECT + (LENGTH_EFFECT * text.length) / usualLength);
      scanner.tally(text, rows[i]!, worth);
    });
  }
  return rows;
}
