import { InputError } from '../../errors.ts';
import type { Question } from '../../plans/questions.ts';

export interface Answers {
  /** Without those that the plan already records. */
  choices: { question: Question; answer: string }[];
  /** What was said in the owner's own words. */
  remarks: string;
}

/** `1b`, `1B,`, `Q1: b` or `1) b`. After a space, a lone "a" that more words follow is the article. */
const CHOICE =
  /[\s,;]*(?:and )?Q?(\d{1,3})(?:[.:)=-]?([a-z])|[.:)=-]? \(?([b-z]|a(?! +[a-z]{2})))\)?(?=$|[\s,;.:])[.:]?/giy;

/** Choices come first, and whatever follows them is free text: a "2d map" in a sentence chooses nothing. */
export function readAnswers(text: string, questions: readonly Question[]): Answers {
  const matches = [...text.matchAll(CHOICE)];
  const letters = new Map<number, string>();
  for (const [, digits, close, apart] of matches) {
    const [number, letter] = [Number(digits), (close ?? apart)!.toLowerCase()];
    if ((letters.get(number) ?? letter) !== letter)
      throw new InputError(`Question ${number} is answered twice. Choose one option.`);
    letters.set(number, letter);
  }

  const choices = [...letters].map(([number, letter]) => {
    const question = questions.find((one) => one.number === number);
    if (!question) {
      const numbers = questions.map((one) => one.number).sort((a, b) => a - b);
      const there =
        numbers.length > 0
          ? `Its questions are ${numbers.join(', ')}.`
          : 'It has none: say in words what should change.';
      throw new InputError(`The plan has no question ${number}. ${there}`);
    }
    const option = question.options.find((one) => one.letter === letter);
    if (!option) {
      const offered = question.options.map((one) => `${number}${one.letter}`);
      throw new InputError(
        `Question ${number} has no option ${letter}. Answer ${[...offered, 'in your own words'].join(', or ')}.`,
      );
    }
    return { question, answer: `${letter}) ${option.text}` };
  });
  const taken = matches.reduce((length, [whole]) => length + whole.length, 0);
  return {
    choices: choices.filter(({ question, answer }) => question.answer !== answer),
    remarks: text.slice(taken).replace(/^[\s,;]+/, ''),
  };
}
