// The questions in plan.md. Each keeps its number for good, so that "3a" means the same after "1b" is answered.
import * as z from 'zod';
import { applyEdits, lineEnd, linesOf } from '../markdown/lines.ts';
import { sections } from '../markdown/read.ts';
import { blocks, join, list, type Markdown, md } from '../markdown/write.ts';
import { asFile, prose } from './prose.ts';
import { type Passage, passagesOf, withBelow } from './slice/passages.ts';

const MOST_QUESTIONS = 4;
const LETTERS = 'abcd';
const OPEN = { title: 'Open questions', pattern: /open questions|^[\d. ]*questions$/i };
const ANSWERED = { title: 'Answered questions', pattern: /answered questions/i };

const QUESTION = /^[\s#>*_-]*(?:Q(?:uestion)?[ -]?(\d+)\b|(\d+)[.):])[\s*_.):—–-]*/i;
const OPTION = /^\(?([a-z])[).:]\s+(.*)$/i;
const ASSUMED = /\s*\((?:assumed|recommended|default)[^()]*\)/i;
const NOT_A_CHOICE =
  /\b(?:looks? (?:right|good|ok|correct)|is (?:this|that|the plan) (?:ok|okay|right|correct|fine|acceptable)|any (?:other )?(?:feedback|thoughts|concerns)|anything else|shall (?:I|we) proceed)\b/i;

export const questionsShape = z
  .array(
    z.object({
      question: z.string().min(1).describe('One specific choice that is really open.'),
      level: z.enum(['scope', 'behaviour', 'detail']).describe('How much of the plan the answer could change.'),
      recommended: z.string().min(1).describe('The option that you took, and planned for.'),
      alternatives: z
        .array(z.string().min(1))
        .min(1)
        .max(LETTERS.length - 1)
        .describe('The other options, each with its main consequence.'),
    }),
  )
  .max(MOST_QUESTIONS)
  .describe('Choices that only the owner can settle. None is fine.');

export type NewQuestion = z.output<typeof questionsShape>[number];

export interface Question {
  number: number;
  text: string;
  options: { letter: string; text: string; assumed: boolean }[];
  /** Absent while it is open. */
  answer?: string;
  /** Its first and last line. */
  lines: [number, number];
}

export function questionFaults(questions: readonly NewQuestion[]): string[] {
  return questions
    .filter(({ question }) => NOT_A_CHOICE.test(question))
    .map(({ question }) => `"${question}" asks for approval. Ask about one specific choice, or drop it.`);
}

/** Open and answered ones. */
export function readQuestions(plan: string): Question[] {
  const passages = passagesOf('plan.md', plan);
  const isIn = (passage: Passage, { pattern }: typeof OPEN): boolean =>
    passage.context.some((text) => pattern.test(text));
  const opens = (passage: Passage): boolean =>
    QUESTION.test(passage.source) && (passage.kind === 'heading' || passage.depth < 2);
  return passages
    .filter((passage) => opens(passage) && (isIn(passage, OPEN) || isIn(passage, ANSWERED)))
    .map((passage) => {
      const [, labelled, numbered] = QUESTION.exec(passage.source) ?? [];
      // Options are not always indented under a numbered question, so it holds all up to the next one.
      const own = withBelow(passage.kind === 'item' ? { ...passage, kind: 'text' } : passage, opens);
      const options = own.slice(1).flatMap(({ text }) => {
        const [, letter, rest = ''] = OPTION.exec(text) ?? [];
        return letter
          ? [{ letter: letter.toLowerCase(), text: rest.replace(ASSUMED, ''), assumed: ASSUMED.test(rest) }]
          : [];
      });
      const given = own.map(({ text }) => /^Answer: *(.*)/.exec(text)?.[1]).findLast(Boolean);
      const answer = given ?? (isIn(passage, ANSWERED) ? '' : undefined);
      const text = passage.text.replace(QUESTION, '');
      return { number: Number(labelled ?? numbered), text, options, answer, lines: [passage.line, own.at(-1)!.line] };
    });
}

export const openQuestions = (plan: string): Question[] =>
  readQuestions(plan).filter(({ answer }) => answer === undefined);

/** Adds questions, highest level first, while fewer than four are open. */
export function addQuestions(plan: string, questions: readonly NewQuestion[]): string {
  const known = readQuestions(plan);
  const levels = questionsShape.element.shape.level.options;
  const first = Math.max(0, ...known.map(({ number }) => number)) + 1;
  const added = questions
    .filter(({ question }) => !known.some(({ text }) => text === question))
    .sort((a, b) => levels.indexOf(a.level) - levels.indexOf(b.level))
    .slice(0, Math.max(0, MOST_QUESTIONS - openQuestions(plan).length))
    .map(({ question, recommended, alternatives }, i) => {
      const options = [recommended, ...alternatives].map((text, at) => ({
        letter: LETTERS[at]!,
        text,
        assumed: at === 0,
      }));
      return blocks(md`### Question ${first + i}: ${prose(question)}`, optionList(options));
    });
  return added.length > 0 ? append(plan, OPEN, asFile(blocks(...added))) : plan;
}

export function optionList(options: Question['options']): Markdown {
  return list(
    options.map(({ letter, text, assumed }) => join([`${letter})`, prose(text), assumed && '(assumed)'], ' ')),
  );
}

/** Moves a question, as it is written, to the answered ones. */
export function recordAnswer(plan: string, number: number, answer: string): string {
  const question = readQuestions(plan).find((one) => one.number === number);
  if (!question) return plan;
  const lines = linesOf(plan).slice(question.lines[0] - 1, question.lines[1]);
  const kept = lines.map(({ text }) => text.replace(ASSUMED, '')).filter((text) => !text.startsWith('Answer:'));
  const gap = /^(?:\r?\n)*/.exec(plan.slice(lines.at(-1)!.next))?.[0] ?? '';
  const rest = applyEdits(plan, [{ start: lines[0]!.start, end: lines.at(-1)!.next + gap.length, text: '' }]);
  const emptied = sections(rest).filter(({ heading, body }) => OPEN.pattern.test(heading) && !body.trim());
  const tidied = applyEdits(
    rest,
    emptied.map(({ start, end }) => ({ start, end, text: '' })),
  );
  return append(tidied, ANSWERED, `${kept.join('\n').trimEnd()}\n\n${asFile(md`Answer: ${prose(answer)}`)}`);
}

function append(plan: string, { title, pattern }: typeof OPEN, text: string): string {
  const section = sections(plan).find(({ heading }) => pattern.test(heading));
  const end = section?.end ?? plan.length;
  const added = `\n\n${section ? '' : `## ${title}\n\n`}${text}${end < plan.length ? '\n' : ''}`;
  return plan.slice(0, end).trimEnd() + added.replaceAll('\n', lineEnd(plan)) + plan.slice(end);
}
