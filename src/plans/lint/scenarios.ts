// Whether a story has a scenario, in any of the ways that people write one.
import { FLOWS } from '../slice.ts';
import { cellOf, isUnder, type Passage, withBelow } from '../slice/passages.ts';
import type { Story } from '../slice/stories.ts';

const LABEL =
  /^\W*(?:(?:[\w-]+ ){0,3}scenarios?(?: outline| \w{1,3}| \(.*\))?(?= *(?:[:.—–→|-]|$))|(?:happy|sad|unhappy)(?:[- ](?:path|case|flow))?s?\b|(?:error|failure|success)[- ](?:path|case)s?\b)/i;
const LIST_OF_TESTS = /\bscenarios?\b|^\W*(?:test cases|acceptance tests|tests|examples):?$/i;
/** "US-2: Compare scenarios" and "Stories and scenarios" stand over more than scenarios. */
const OF_STORIES = /^\W*(?:US|(?:User )?Story)[- ]?\d+\W+(?!(?:test )?scenarios)\w|\b(?:stories|user scenarios)\b/i;
const NOTHING = /^\W*(?:none|n\/a|endpoints?|tbd|todo)\b|^\W*$/i;
/** In another file these would be a screen's states or an endpoint's answers. */
const IN_THE_STORY = [
  /^(?:success|failure|error)\b\W*[:—–→-]\s*\S/i,
  /[([](?:happy|error)(?: path)?[)\]]/i,
  /^(?:[✅❌✓✗]\W*|Given )\w+(?:\W+\w+){2}/u,
];
const STORY_SENTENCE = /\bAs an? [^.]*\bI (?:want|need|can)\b[^.]*/g;

export function hasScenarios({ passages, file }: Story): boolean {
  const own = passages.filter((line) => line.file === file);
  const elsewhere = passages.filter((line) => line.file !== file);
  const isJourney = (line: Passage): boolean => line.file === FLOWS && !isUnder(line, /scenario/i);
  return (
    [...own, ...elsewhere.filter((line) => !isJourney(line))].some(isScenario) ||
    own.some(({ text, kind }) => kind !== 'heading' && IN_THE_STORY.some((pattern) => pattern.test(text))) ||
    hasSteps(own, /\b(?:given|when)\b/i) ||
    hasSteps(elsewhere, /\bG(?:iven|IVEN)\b|(?:^|: )given\b/m)
  );
}

function isScenario(line: Passage): boolean {
  if (cellOf(line, /scenario|^then|expected|happy/)) return true;
  if (line.kind === 'heading') return false;
  if (!LABEL.test(line.text)) return !NOTHING.test(line.text) && line.context.some(headsScenarios);
  return !NOTHING.test(line.text.replace(LABEL, '')) || (line.kind === 'item' && withBelow(line).length > 1);
}

function headsScenarios(heading: string): boolean {
  return !OF_STORIES.test(heading) && (LABEL.test(heading) || LIST_OF_TESTS.test(heading));
}

function hasSteps(lines: readonly Passage[], opening: RegExp): boolean {
  const text = lines.map((line) => line.text.replace(STORY_SENTENCE, '')).join('\n');
  const start = text.search(opening);
  return start >= 0 && /\bthen\b/i.test(text.slice(start));
}
