// One name, one spelling. The contract settles error codes, and the diagram settles entities.
import { CONTRACT, SCHEMA, type Slice } from '../slice.ts';
import type { Entity } from '../slice/diagram.ts';
import { isBorrowed } from '../slice/endpoints.ts';
import { codesIn } from '../slice/error-codes.ts';
import { entityKey, foldName, isSlip } from '../slice/names.ts';
import { isUnder, type Passage } from '../slice/passages.ts';
import type { Problem } from './problem.ts';

const WORD = /[A-Za-z]\w*(?:-\w+)*/g;
const CONSTANT = /^[A-Z][A-Z\d]*(?:[_-][A-Z\d]+)+$/;
const SOUNDS_LIKE_AN_ERROR =
  /NOT_FOUND|INVALID|TOO_|ALREADY|DENIED|MISSING|_EXISTS|FORBIDDEN|UNAUTH|DUPLICATE|_ERROR$|^ERR_/;
const GIVEN_AS_AN_ERROR = /\b(?:error|error code|returns?|(?:fails?|rejected|refused|responds?) with)[\s:`]+$/i;

interface Word {
  passage: Passage;
  text: string;
  /** The line up to it. */
  before: string;
  quoted: boolean;
}

export function misspeltCodes({ errorCodes, passages, entities }: Slice): Problem[] {
  const codes: string[] = [];
  for (const { code } of errorCodes) {
    const isVariant = (other: string): boolean =>
      foldName(other) === foldName(code) || isSlipInContract(code, other, passages);
    if (!codes.some(isVariant)) codes.push(code);
  }
  const words = wordsOf(passages);
  const inContract = new Set(words.filter(({ passage }) => passage.file === CONTRACT).map(({ text }) => text));
  const diagram = entities.map(({ text }) => text).join('\n');

  return unique(
    words.flatMap(({ passage, text, before, quoted }) => {
      const isConstant = CONSTANT.test(text);
      const isName = isConstant || /_|[a-z][A-Z]/.test(text) || (quoted && /-|^[A-Z]+$/.test(text));
      if (!isName || codes.includes(text)) return [];
      const meant = codes.find((code) => foldName(code) === foldName(text) || (isConstant && isSlip(code, text)));
      if (meant) return [at(passage, `The error code ${text} is spelt ${meant} in ${CONTRACT}. Use one spelling.`)];
      if (inContract.has(text) || diagram.includes(text) || isBorrowed(passage)) return [];
      const isCode =
        (isConstant && (SOUNDS_LIKE_AN_ERROR.test(text) || GIVEN_AS_AN_ERROR.test(before))) ||
        codesIn(passage).some(({ code }) => code === text);
      return isCode
        ? [at(passage, `The error code ${text} is not in ${CONTRACT}. Define it there, or use its spelling.`)]
        : [];
    }),
  );
}

/** Two codes that each lead a line of the contract's list are two codes, however alike: `E_1001` and `E_1002`. */
function isSlipInContract(code: string, other: string, passages: readonly Passage[]): boolean {
  if (!isSlip(code, other) || code.replace(/\d/g, '') === other.replace(/\d/g, '')) return false;
  return !passages.some(
    (line) =>
      line.file === CONTRACT &&
      isUnder(line, /^[\d. ]*error(?:s| codes)$/i) &&
      !isUnder(line, /\//) &&
      line.text.includes(code),
  );
}

export function misspeltEntities({ entities, shapes, passages, errorCodes, diagramFault }: Slice): Problem[] {
  const words = wordsOf(passages);
  const written = new Set(words.map(({ text }) => text));
  const keys = new Set([...written].map(entityKey));
  const fields = new Set([...entities, ...shapes].flatMap((entity) => entity.fields.map(({ name }) => name)));
  const drawn = new Set(entities.map(({ name }) => entityKey(name)));

  const inText = words.flatMap((word) => {
    if (fields.has(word.text) || errorCodes.some(({ code }) => code === word.text)) return [];
    const entity = entities.find(({ name }) => isRespelt(word, name, written));
    const slip =
      drawn.has(entityKey(word.text)) || !isMeantAsAName(word, written)
        ? undefined
        : entities.find(({ name }) => isMisspelt(word.text, name));
    const meant = entity ?? slip;
    if (!meant) return [];
    // Where only the diagram has its spelling, it is the diagram that slipped.
    return keys.has(entityKey(meant.name))
      ? [at(word.passage, `The entity ${word.text} is spelt ${meant.name} in ${SCHEMA}. Use one spelling.`)]
      : [at(meant, `The entity ${meant.name} is spelt ${word.text} in ${word.passage.file}. Use one spelling.`)];
  });
  const inDiagram = entities.flatMap((entity) => {
    const isAlike = ({ name }: Entity): boolean =>
      entityKey(name) === entityKey(entity.name) || isMisspelt(entity.name, name);
    const meant = entity.fields.length === 0 && entities.find((other) => other.fields.length > 0 && isAlike(other));
    const isReal = meant && entityKey(meant.name) !== entityKey(entity.name) && keys.has(entityKey(entity.name));
    return meant && !isReal
      ? [at(entity, `The entity ${entity.name} is spelt ${meant.name} on line ${meant.line}. Use one spelling.`)]
      : [];
  });
  const undrawn = shapes
    .filter(({ name }) => !drawn.has(entityKey(name)) && !entities.some((entity) => isMisspelt(name, entity.name)))
    .filter(({ file, line }) =>
      passages.some(
        (p) =>
          p.file === file &&
          p.line === line &&
          p.kind !== 'code' &&
          /^[\d. ]*entities:?$/i.test(p.context.at(-1) ?? ''),
      ),
    )
    .map((shape) =>
      at(shape, `The entity ${shape.name} is not in ${SCHEMA}. Draw it there, or use the diagram's name.`),
    );
  return unique([...inText, ...inDiagram, ...(diagramFault || entities.length === 0 ? [] : undrawn)]);
}

/** `LINE_ITEM` in a diagram, `LineItem` for its shape and `line_items` for its table are conventions, and no fault. */
function isRespelt({ text, passage }: Word, name: string, written: ReadonlySet<string>): boolean {
  if (text === name || foldName(text) !== foldName(name)) return false;
  const parts = (word: string): string => word.replace(/(?<=[a-z\d])(?=[A-Z])|-/g, '_').toLowerCase();
  if (/^[A-Z].*[a-z]/.test(text) && !text.includes('-') && (parts(text) !== parts(name) || text.includes('_')))
    return true;
  const isProse = passage.kind !== 'code' && !/\b(?:table|column|field|key|parameter)s?\b/i.test(passage.text);
  return isProse && text.includes('_') && /[a-z][A-Z]/.test(name) && written.has(name);
}

function isMisspelt(word: string, name: string): boolean {
  const [given, wanted] = [entityKey(word), entityKey(name)];
  // "Invoiced" is a word made from the name.
  return given[0] === wanted[0] && !/^(?:e?[dr]|e?s)$/.test(given.replace(wanted, '')) && isSlip(given, wanted);
}

/** "Protect" at the start of a sentence is a word, and no slip for `Project`. */
function isMeantAsAName({ text, before, quoted, passage }: Word, written: ReadonlySet<string>): boolean {
  if (!/^[A-Z]/.test(text)) return false;
  if (quoted || /[a-z][A-Z]|_/.test(text)) return true;
  if (written.has(text.toLowerCase())) return false;
  if (passage.kind === 'heading') return passage.text === text && isUnder(passage, /shape|entit|model/i);
  return passage.source.includes(`**${text}**`)
    ? isUnder(passage, /shape|entit|model/i) || /[a-z] $/.test(before)
    : /[a-z] $/.test(before);
}

function wordsOf(passages: readonly Passage[]): Word[] {
  return passages.flatMap((passage) =>
    [...passage.text.matchAll(WORD)].flatMap(({ 0: text, index }) => {
      const before = passage.text.slice(Math.max(0, index - 30), index);
      return before.endsWith('/') ? [] : [{ passage, text, before, quoted: before.endsWith('`') }];
    }),
  );
}

const at = ({ file, line }: { file: string; line: number }, message: string): Problem => ({ file, line, message });

function unique(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ file, line, message }: Problem): string => `${file}:${line}:${file === SCHEMA ? '' : message}`;
  return [...new Map(problems.toReversed().map((problem) => [keyOf(problem), problem])).values()].reverse();
}
