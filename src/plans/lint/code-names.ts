// An error code has one spelling, which the contract settles.
import { CONTRACT, type Slice } from '../slice.ts';
import { isBorrowed } from '../slice/endpoints.ts';
import { codesIn, type ErrorCode } from '../slice/error-codes.ts';
import { foldName, isSlip } from '../slice/names.ts';
import { distinct, type Problem, problemAt } from './problem.ts';
import { type Word, wordsOf } from './words.ts';

const CONSTANT = /^[A-Z][A-Z\d]*(?:[_-][A-Z\d]+)+$/;
const SOUNDS_LIKE_AN_ERROR =
  /NOT_FOUND|INVALID|TOO_|ALREADY|DENIED|MISSING|_EXISTS|FORBIDDEN|UNAUTH|DUPLICATE|_ERROR$|^ERR_/;
const GIVEN_AS_AN_ERROR = /\b(?:error|error code|returns?|(?:fails?|rejected|refused|responds?) with)[\s:`]+$/i;

export function misspeltCodes({ errorCodes, passages, entities, shapes }: Slice): Problem[] {
  const codes = settledCodes(errorCodes);
  const byFold = new Map(codes.map((code) => [foldName(code), code]));
  const words = wordsOf(passages).filter(isName);
  const inContract = new Set(words.filter(({ passage }) => passage.file === CONTRACT).map(({ text }) => text));
  const inDiagram = new Set(entities.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  // The field `rateLimited` is no slip for the code RATE_LIMITED.
  const fields = new Set([...entities, ...shapes].flatMap((entity) => entity.fields.map(({ name }) => name)));

  const problems = words.flatMap((word) => {
    const { passage, text } = word;
    if (byFold.get(foldName(text)) === text || fields.has(text)) return [];
    const meant =
      byFold.get(foldName(text)) ?? (CONSTANT.test(text) ? codes.find((code) => isSlip(code, text)) : undefined);
    if (meant)
      return [problemAt(passage, `The error code ${text} is spelt ${meant} in ${CONTRACT}. Use one spelling.`)];
    if (inContract.has(text) || inDiagram.has(text) || !isUsedAsACode(word) || isBorrowed(passage)) return [];
    return [problemAt(passage, `The error code ${text} is not in ${CONTRACT}. Define it there, or use its spelling.`)];
  });
  return distinct(problems, ({ file, line, message }) => `${file}:${line}:${message}`);
}

/** The contract's codes, less those that are its own slips. Two that its list of errors holds are two, however alike. */
function settledCodes(errorCodes: readonly ErrorCode[]): string[] {
  const settled: string[] = [];
  for (const { code, listed } of errorCodes) {
    const isVariant = (other: string): boolean =>
      foldName(other) === foldName(code) || (!listed && isSlip(code, other));
    if (!settled.some(isVariant)) settled.push(code);
  }
  return settled;
}

function isName({ text, quoted }: Word): boolean {
  return CONSTANT.test(text) || /_|[a-z][A-Z]/.test(text) || (quoted && /-|^[A-Z]+$/.test(text));
}

/** Other constants, such as DATABASE_URL, are none of the contract's business. */
function isUsedAsACode({ passage, text, before }: Word): boolean {
  if (CONSTANT.test(text) && (SOUNDS_LIKE_AN_ERROR.test(text) || GIVEN_AS_AN_ERROR.test(before))) return true;
  return codesIn(passage).some(({ code }) => code === text);
}
