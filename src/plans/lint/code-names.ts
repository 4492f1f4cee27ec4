// An error code has one spelling, which the contract settles.
import { CONTRACT, type Slice } from '../slice.ts';
import { isBorrowed } from '../slice/borrowed.ts';
import { codesIn, type ErrorCode, SETTING } from '../slice/error-codes.ts';
import { entityKey, foldName, isSlip, partsOf } from '../slice/names.ts';
import { isUnder } from '../slice/passages.ts';
import { distinct, type Problem, problemAt } from './problem.ts';
import { type Word, wordsOf } from './words.ts';

const CONSTANT = /^[A-Z][A-Z\d]*(?:[_-][A-Z\d]+)+$/;
const SOUNDS_LIKE_AN_ERROR =
  /NOT_FOUND|INVALID|TOO_|ALREADY|DENIED|MISSING|_EXISTS|FORBIDDEN|UNAUTH|DUPLICATE|_ERROR$|^ERR_/;
const GIVEN_AS_AN_ERROR = /\b(?:error|error code|returns?|(?:fails?|rejected|refused|responds?) with)[\s:`]+$/i;
const FAILS_WITH = /\b(?:error code|(?:fails?|rejected|refused) with)[\s:`]+$/i;
const OF_ANOTHER_KIND = /\b(?:events?|emits?|publish\w*|states?|status(?:es)?|flags?|variables?|columns?|fields?)\b/i;
const NAMES_A_SETTING = /^.*_.*_(?:URL|KEY|SECRET)$|^ERROR_/;
/** Sections that weigh what the slice might have had. */
const DELIBERATION = /\b(?:questions|decisions?|alternatives|rejected|trade-?offs)\b/i;

export function misspeltCodes({ errorCodes, passages, entities, shapes }: Slice): Problem[] {
  const said = passages.flatMap(({ text }) => text.match(/(?<![\w-])[A-Za-z][a-z]+(?![\w-])/g) ?? []);
  const codes = settledCodes(errorCodes, new Set(said.map(entityKey)));
  const byFold = new Map(codes.map((code) => [foldName(code), code]));
  const words = wordsOf(passages).filter(isName);
  const inContract = new Set(words.filter(({ passage }) => passage.file === CONTRACT).map(({ text }) => text));
  const inDiagram = new Set(entities.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  // The field `rateLimited` is no slip for the code RATE_LIMITED.
  const fields = new Set(
    [...entities, ...shapes].flatMap((entity) => [entity, ...entity.fields].map(({ name }) => name)),
  );

  const problems = words.flatMap((word) => {
    const { passage, text } = word;
    if (byFold.get(foldName(text)) === text || fields.has(text)) return [];
    const meant =
      byFold.get(foldName(text)) ?? codes.find((code) => styleOf(code) === styleOf(text) && isSlip(code, text));
    if (meant)
      return [problemAt(passage, `The error code ${text} is spelt ${meant} in ${CONTRACT}. Use one spelling.`)];
    if (inContract.has(text) || inDiagram.has(text) || isBorrowed(passage) || isUnder(passage, DELIBERATION)) return [];
    if (!isUsedAsACode(word, codes)) return [];
    return [problemAt(passage, `The error code ${text} is not in ${CONTRACT}. Define it there, or use its spelling.`)];
  });
  return distinct(problems, ({ file, line, message }) => `${file}:${line}:${message}`);
}

/** The contract's codes, less those that are its own slips. Two that its list of errors holds are two, however alike. */
function settledCodes(errorCodes: readonly ErrorCode[], vocabulary: ReadonlySet<string>): string[] {
  // TAG_NOT_FOUND is no slip for TASK_NOT_FOUND in a plan that speaks of tags.
  const hasOwnWord = (code: string, other: string): boolean => {
    const shared = partsOf(other).map(entityKey);
    const own = partsOf(code)
      .map(entityKey)
      .filter((part) => !shared.includes(part));
    return own.length > 0 && own.every((part) => vocabulary.has(part));
  };
  const settled: string[] = [];
  for (const { code, listed } of errorCodes) {
    const isVariant = (other: string): boolean =>
      foldName(other) === foldName(code) || (!listed && isSlip(code, other) && !hasOwnWord(code, other));
    if (!settled.some(isVariant)) settled.push(code);
  }
  return settled;
}

function isName({ text, quoted }: Word): boolean {
  return CONSTANT.test(text) || /_|[a-z][A-Z]/.test(text) || (quoted && /-|^[A-Z]+$/.test(text));
}

/** Other constants, such as DATABASE_URL, are none of the contract's business. */
function isUsedAsACode({ passage, text, before }: Word, codes: readonly string[]): boolean {
  if (SETTING.test(text)) return false;
  if (codesIn(passage).some(({ code }) => code === text)) return true;
  const soundsLikeOne = SOUNDS_LIKE_AN_ERROR.test(text) && !NAMES_A_SETTING.test(text);
  if (CONSTANT.test(text) && (soundsLikeOne || GIVEN_AS_AN_ERROR.test(before))) return true;
  const alike = codes.filter((code) => styleOf(code) === styleOf(text));
  if (alike.length > 0 && FAILS_WITH.test(before)) return true;
  return !OF_ANOTHER_KIND.test(passage.text) && alike.some((code) => isReworded(text, code));
}

/** EXPIRED_INVITE, INVITATION_EXPIRED and TEAM_INVITE_EXPIRED all stand for INVITE_EXPIRED. */
function isReworded(name: string, code: string): boolean {
  const stems = (text: string): string[] => partsOf(text).map((part) => part.slice(0, 5));
  const [given, wanted] = [stems(name), stems(code)];
  const [short, long] = given.length < wanted.length ? [given, wanted] : [wanted, given];
  const isInLong = short.every((stem) => long.includes(stem));
  return short.length > 1 && isInLong && (short.length === long.length || short.at(-1) === long.at(-1));
}

function styleOf(name: string): 'upper' | 'lower' | 'mixed' {
  if (name === name.toUpperCase()) return 'upper';
  return name === name.toLowerCase() ? 'lower' : 'mixed';
}
