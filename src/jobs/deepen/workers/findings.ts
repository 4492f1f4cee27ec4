import type { Recommendation } from './research.ts';
import { bestOf, type Source } from './sources.ts';

export const RATINGS = ['must change', 'should change', 'consider', 'informational'] as const;

/** What a judge made of one or more recommendations. */
export interface Finding {
  /** As in `finding-3`, which no plan is likely to use for something of its own. */
  id: string;
  section: number;
  rating: (typeof RATINGS)[number];
  title: string;
  text: string;
  source: Source;
  researchers: string[];
  references: string[];
  code: string[];
  strong: boolean;
}

/** What follows from the recommendations behind a finding, which a judge has no say in. */
export function backingOf(
  from: readonly Recommendation[],
): Pick<Finding, 'source' | 'researchers' | 'references' | 'code' | 'strong'> {
  const researchers = [...new Set(from.map(({ researcher }) => researcher))];
  // A point that survived two researchers' own cuts was among the most important to both.
  const whoLeftOut = new Set(from.filter(({ leftSomeOut }) => leftSomeOut).map(({ researcher }) => researcher));
  return {
    source: bestOf(from.map(({ source }) => source)),
    researchers,
    references: [...new Set(from.flatMap(({ references }) => references))],
    code: from.flatMap(({ code }) => code || []),
    strong: researchers.length >= 3 || whoLeftOut.size >= 2,
  };
}

export const jsonLines = (items: readonly object[]): string => items.map((item) => JSON.stringify(item)).join('\n');
