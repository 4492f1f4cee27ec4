import type { Passage } from '../slice/passages.ts';

export interface Word {
  passage: Passage;
  text: string;
  /** The end of the line before it. */
  before: string;
  /** It opens a span of inline code. */
  quoted: boolean;
}

const WORD = /[A-Za-z]\w*(?:-\w+)*/g;
const CHARACTERS_BEFORE = 30;

/** Every word that is not part of a path. */
export function wordsOf(passages: readonly Passage[]): Word[] {
  return passages.flatMap((passage) =>
    [...passage.text.matchAll(WORD)].flatMap(({ 0: text, index }) => {
      const before = passage.text.slice(Math.max(0, index - CHARACTERS_BEFORE), index);
      return before.endsWith('/') ? [] : [{ passage, text, before, quoted: before.endsWith('`') }];
    }),
  );
}
