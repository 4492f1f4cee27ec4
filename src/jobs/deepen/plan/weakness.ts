import type { PlanSection } from './sections.ts';

const UNDECIDED = /\b(?:tbd|todo|tbc|needs clarification|open question|either|decide|unclear|not sure)\b|\?\s*$/gim;
const VAGUE =
  /\b(?:maybe|might|probably|somehow|etc|appropriate(?:ly)?|as needed|if needed|properly|various|later)\b/gi;
const RISKY =
  /\b(?:auth[eo]?\w*|token|secret|password|permission|payment|migrat\w+|schema|concurren\w+|cach\w+|retr(?:y|ies)|webhook|upload|delet\w+|transaction|queue|api|endpoint)s?\b/gi;
const CONCRETE = /`[^`\n]+`|\b\d+ ?(?:ms|s|%|[KMG]B)\b/g;
const VERIFIED = /\b(?:tests?|verif\w+|assert\w*|given|expect\w*)\b/i;
const FAILURES = /\b(?:errors?|fail\w*|invalid|timeout|rollback|fallback)\b/i;
/** Sections that tell of the work, and do not say what to build. */
const BACKGROUND =
  /\b(?:references?|sources|links|appendix|contents|glossary|changelog|out of scope|non-goals|overview|summary|motivation)\b/i;

const hits = (text: string, pattern: RegExp, most: number): number => Math.min(most, text.match(pattern)?.length ?? 0);

/** How much a section leaves to guesswork, weighed by how much a wrong guess would cost. Only the order matters. */
function weaknessOf({ heading, parents, depth, body, text }: PlanSection): number {
  const points =
    3 * hits(body, UNDECIDED, 3) +
    hits(body, VAGUE, 4) +
    hits(text, RISKY, 4) +
    (2 - hits(body, CONCRETE, 2)) +
    Number(!VERIFIED.test(body)) +
    Number(!FAILURES.test(body));
  const isBackground = depth <= 1 || [...parents.slice(1), heading].some((one) => BACKGROUND.test(one));
  return isBackground ? points / 3 : points;
}

/** The weakest sections, in the plan's order. A heading that only groups others has nothing to research. */
export function weakest(sections: readonly PlanSection[], most: number): PlanSection[] {
  const onlyGroups = ({ body, depth, path }: PlanSection, next?: PlanSection): boolean =>
    !/[\p{L}\p{N}]/u.test(body) && next?.path === path && next.depth > depth;
  return sections
    .filter((section, i) => !onlyGroups(section, sections[i + 1]))
    .map((section) => ({ section, weakness: weaknessOf(section) }))
    .sort((a, b) => b.weakness - a.weakness)
    .slice(0, most)
    .map(({ section }) => section)
    .sort((a, b) => a.id - b.id);
}
