import { termsOf, wordsOf } from '../../../learnings/search/terms.ts';
import type { Skill } from './discover.ts';

const termsIn = (text: string): Set<string> => new Set(wordsOf(text).flatMap(termsOf));

/** Words that nearly every skill's description and every plan has. */
const EMPTY_WORDS = termsIn(
  `add agent analyze ask assistant best build change check code context create ensure example expert feature file follow
   guide guideline help implement include make need new pattern plan practice project provide review reviewer run skill
   specialist task tool update use used user using work write`,
);
/** A word of the name is enough. Words of the description need company. */
const NAME_POINTS = 3;

/** The skills that bear on a text, best first. A `keyword`, such as a library or a category, is enough alone. */
export function matchSkills(skills: readonly Skill[], text: string, keywords: readonly string[]): Skill[] {
  const strong = termsIn(keywords.join(' '));
  const wanted = new Set([...termsIn(text), ...strong]);
  const shared = (words: string): string[] =>
    [...termsIn(words)].filter((term) => term.length > 1 && wanted.has(term) && !EMPTY_WORDS.has(term));
  // A long plan shares a few words with any description by chance.
  const enough = wanted.size > 100 ? NAME_POINTS : 2;
  return skills
    .map((skill) => {
      const described = shared(skill.description).map((term) => (strong.has(term) ? NAME_POINTS : 1));
      return { skill, points: described.reduce((sum, one) => sum + one, NAME_POINTS * shared(skill.name).length) };
    })
    .filter(({ points }) => points >= enough)
    .sort((a, b) => b.points - a.points)
    .map(({ skill }) => skill);
}
