// The checks that a deepened plan must pass. They read the finished text, and trust nothing about how it was made.
import { clip, oneLine } from '../../../text/cut.ts';
import { says, wordingOf } from '../../../text/wording.ts';
import { criteriaOf } from './criteria.ts';
import { RECORD_MARK } from './record.ts';
import { type Files, type PlanSection, sectionsOf } from './sections.ts';

/** Traces of the pipeline, which belong in the record and not in the plan. */
const ANNOTATION = new RegExp(
  String.raw`\bfinding-\d+|research insights?|enhancement summary|\[(?:must|should)[ -]change\]|` +
    String.raw`\b(?:per|from) the \w+ researcher|\[redacted\]|${RECORD_MARK}`,
  'gi',
);
const FEWEST_QUOTED_WORDS = 3;

/** A must-change item, and the words of the new plan that the writer says carry it out. */
export interface Obligation {
  id: string;
  title: string;
  quote: string | undefined;
}

const quoted = (text: string): string => JSON.stringify(clip(oneLine(text), 300));
const wholeOf = (files: Files): string => [...files.values()].join('\n\n');
/** What a reader sees: a comment holds no criterion. */
const visibleWording = (text: string): string => wordingOf(text.replace(/<!--[^]*?-->/g, ' '));

export function faultsOf(
  before: Files,
  after: Files,
  touched: readonly number[],
  due: readonly Obligation[],
): string[] {
  const old = sectionsOf(before);
  const untouched = old.filter(({ id }) => !touched.includes(id));
  return [
    ...headingFaults(old, after),
    ...[...after].flatMap(([path, text]) => byteFaults(untouched, path, text)),
    ...criterionFaults(before, after),
    ...due.flatMap((item) => obligationFault(item, before, after) ?? []),
    ...annotationFaults(wholeOf(before), wholeOf(after)),
  ];
}

function headingFaults(old: readonly PlanSection[], after: Files): string[] {
  const keyOf = ({ path, depth, parents, heading }: PlanSection): string =>
    JSON.stringify([path, depth, ...[...parents, heading].map(wordingOf)]);
  const keys = sectionsOf(after).map(keyOf);
  let from = 0;
  return old.flatMap((section) => {
    if (section.depth === 0) return [];
    const at = keys.indexOf(keyOf(section), from);
    if (at >= 0) from = at + 1;
    const advice = 'Close every code block, and give a new heading a lower rank than the section that holds it.';
    return at < 0 ? `The heading ${quoted(section.heading)} is gone or is under another heading. ${advice}` : [];
  });
}

function byteFaults(untouched: readonly PlanSection[], path: string, text: string): string[] {
  let from = 0;
  return untouched.flatMap((section) => {
    if (section.path !== path) return [];
    const at = text.indexOf(section.text, from);
    if (at >= 0) from = at + section.text.length;
    return at < 0 ? `Section ${section.id} was not to change, and it has.` : [];
  });
}

function criterionFaults(before: Files, after: Files): string[] {
  const old = criteriaOf(before).map((criterion) => {
    return { ...criterion, wording: visibleWording(criterion.text) };
  });
  const now = ` ${visibleWording(wholeOf(after))} `;
  const withTicks = old.some(({ ticked }) => ticked) ? criteriaOf(after) : [];
  const stillTicked = withTicks.flatMap(({ text, ticked }) => (ticked ? wordingOf(text) : []));
  const faults = old.flatMap(({ text, wording, ticked }) => {
    if (!/[\p{L}\p{N}]/u.test(wording)) return [];
    // The same criterion may stand in several sections, and each must keep its own.
    const wanted = old.filter((other) => other.wording === wording).length;
    if (timesIn(now, wording) < wanted) return `The criterion ${quoted(text)} is missing. Keep it word for word.`;
    return ticked && !stillTicked.some((one) => says(one, text)) ? `${quoted(text)} must stay ticked.` : [];
  });
  return [...new Set(faults)];
}

function timesIn(wording: string, part: string): number {
  let times = 0;
  for (let at = wording.indexOf(` ${part} `); at >= 0; at = wording.indexOf(` ${part} `, at + 1)) times += 1;
  return times;
}

function obligationFault({ id, title, quote = '' }: Obligation, before: Files, after: Files): string | undefined {
  const item = `${id} (${quoted(title)}) must change the plan`;
  const wording = wordingOf(quote);
  if (wording.split(' ').length < FEWEST_QUOTED_WORDS && wording.length < 10) {
    return `${item}. Write it in, and quote the sentence under \`applied\`.`;
  }
  const [then, now] = [before, after].map((files) => timesIn(` ${visibleWording(wholeOf(files))} `, wording));
  if (now === 0) return `${item}, but its quote is not in the new plan.`;
  return now! > then! ? undefined : `${item}, but its quote was in the old plan too. Quote what you added.`;
}

function annotationFaults(before: string, after: string): string[] {
  const old = before.toLowerCase();
  const added = new Set(after.match(ANNOTATION)?.filter((found) => !old.includes(found.toLowerCase())));
  return [...added].map((found) =>
    found === '[redacted]'
      ? 'A section that shows [redacted] holds a secret that you cannot see. Leave that section as it is.'
      : `The plan must read as if it had been written this way. Take out the annotation ${quoted(found)}.`,
  );
}
