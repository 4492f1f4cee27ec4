// An entity has one spelling, which the diagram settles.
import { SCHEMA, type Slice } from '../slice.ts';
import type { Entity } from '../slice/diagram.ts';
import { entityKey, foldName, isSlip, partsOf } from '../slice/names.ts';
import { isUnder } from '../slice/passages.ts';
import { distinct, type Problem, problemAt } from './problem.ts';
import { type Word, wordsOf } from './words.ts';

const ABOUT_ENTITIES = /shape|entit|model/i;
const LIST_OF_ENTITIES = /^[\d. ]*entities:?$/i;

export function misspeltEntities(slice: Slice): Problem[] {
  const words = wordsOf(slice.passages);
  const written = new Set(words.map(({ text }) => text));
  const keys = new Set([...written].map(entityKey));
  const isInText = ({ name }: Entity): boolean => keys.has(entityKey(name));
  const seen = new Set(slice.shapes.map(({ name }) => entityKey(name)));
  const repeated = new Set(words.map(({ text }) => entityKey(text)).filter((key) => seen.has(key) || !seen.add(key)));

  const inText = misspeltWords(slice, words, written).map(({ word, meant }) =>
    // Where the text keeps to one spelling and only the diagram has another, it is the diagram that slipped.
    isInText(meant) || !repeated.has(entityKey(word.text))
      ? problemAt(word.passage, respell(word.text, meant.name, `in ${SCHEMA}`))
      : problemAt(meant, respell(meant.name, word.text, `in ${word.passage.file}`)),
  );
  // To Mermaid, a slip in a relationship is one more entity, with no attributes.
  const [bare, full] = [
    slice.entities.filter(({ fields }) => fields.length === 0),
    slice.entities.filter(({ fields }) => fields.length > 0),
  ];
  const inDiagram = bare.flatMap((entity) => {
    const meant = full.find(
      ({ name }) => entityKey(name) === entityKey(entity.name) || (!isInText(entity) && isMisspelt(entity.name, name)),
    );
    return meant ? [problemAt(entity, respell(entity.name, meant.name, `on line ${meant.line}`))] : [];
  });
  const all = [...inText, ...inDiagram, ...undrawn(slice), ...renamed(slice)];
  return distinct(all, ({ file, line, message }) => `${file}:${line}:${file === SCHEMA ? '' : message}`);
}

const respell = (found: string, meant: string, where: string): string =>
  `The entity ${found} is spelt ${meant} ${where}. Use one spelling.`;

function misspeltWords(
  { entities, shapes, errorCodes }: Slice,
  words: readonly Word[],
  written: ReadonlySet<string>,
): { word: Word; meant: Entity }[] {
  const fields = [...entities, ...shapes].flatMap((entity) => entity.fields.map(({ name }) => name));
  const otherNames = new Set([...fields, ...errorCodes.map(({ code }) => code), ...entities.map(({ name }) => name)]);
  const byKey = new Map(entities.map((entity) => [entityKey(entity.name), entity]));
  return words.flatMap((word) => {
    if (otherNames.has(word.text)) return [];
    const same = byKey.get(entityKey(word.text));
    if (same) return isRespelt(word, same.name, written) ? [{ word, meant: same }] : [];
    const meant = isMeantAsAName(word, written) && entities.find(({ name }) => isMisspelt(word.text, name));
    return meant ? [{ word, meant }] : [];
  });
}

/** Entities that the contract lists under that very heading, and that the diagram lacks under any spelling. */
function undrawn({ entities, shapes, passages, diagramFault }: Slice): Problem[] {
  if (diagramFault || entities.length === 0) return [];
  const listed = passages.filter(({ kind, context }) => kind !== 'code' && LIST_OF_ENTITIES.test(context.at(-1) ?? ''));
  return shapes
    .filter((shape) => listed.some(({ file, line }) => file === shape.file && line === shape.line))
    .filter(
      (shape) =>
        !entities.some(({ name }) => entityKey(name) === entityKey(shape.name) || isMisspelt(shape.name, name)),
    )
    .map((shape) =>
      problemAt(shape, `The entity ${shape.name} is not in ${SCHEMA}. Draw it there, or use the diagram's name.`),
    );
}

/** Entities that only the diagram names, and whose fields are those of a shape that the diagram lacks. */
function renamed({ entities, shapes, passages }: Slice): Problem[] {
  const said = foldName(passages.map(({ text }) => text).join(''));
  const drawn = new Set(entities.map(({ name }) => entityKey(name)));
  const isSaid = ({ name }: Entity): boolean =>
    said.includes(foldName(name)) || said.includes(entityKey(name).replace(/y$/, ''));
  const sharesFields = (a: Entity, b: Entity): boolean => {
    const shared = a.fields.filter((x) => b.fields.some((y) => foldName(x.name) === foldName(y.name))).length;
    return shared > 1 && shared > Math.max(a.fields.length, b.fields.length) / 2;
  };
  return entities.flatMap((entity) => {
    const twin = !isSaid(entity) && shapes.find((one) => !drawn.has(entityKey(one.name)) && sharesFields(one, entity));
    return twin ? [problemAt(entity, respell(entity.name, twin.name, `in ${twin.file}`))] : [];
  });
}

/** `LINE_ITEM` in a diagram, `LineItem` for its shape and `line_items` for its table are conventions, and no fault. */
function isRespelt({ text, passage }: Word, name: string, written: ReadonlySet<string>): boolean {
  if (foldName(text) !== foldName(name)) return false;
  // A name in one case throughout, such as LINEITEM, does not show where its words part.
  const showsItsParts = /[a-z]/.test(name) || /[_-]/.test(name);
  const isCapitalized = /^[A-Z].*[a-z]/.test(text) && !text.includes('-');
  if (isCapitalized) return text.includes('_') || (showsItsParts && partsOf(text).join() !== partsOf(name).join());
  const isProse = passage.kind !== 'code' && !/\b(?:table|column|field|key|parameter)s?\b/i.test(passage.text);
  return isProse && text.includes('_') && /[a-z][A-Z]/.test(name) && written.has(name);
}

function isMisspelt(word: string, name: string): boolean {
  if (word[0]?.toLowerCase() !== name[0]?.toLowerCase()) return false;
  const [given, wanted] = [entityKey(word), entityKey(name)];
  // "Invoiced" and `SubscriptionUI` are made from the name.
  const isMadeFromIt =
    /^(?:e?[drs]|id)$/.test(given.replace(wanted, '')) || entityKey(partsOf(word).slice(0, -1).join('')) === wanted;
  return !isMadeFromIt && isSlip(given, wanted);
}

/** "Protect" at the start of a sentence is a word, and no slip for `Project`. */
function isMeantAsAName({ text, before, quoted, passage }: Word, written: ReadonlySet<string>): boolean {
  if (!/^[A-Z]/.test(text)) return false;
  if (quoted || /[a-z][A-Z]|_/.test(text)) return true;
  if (written.has(text.toLowerCase())) return false;
  const isSetApart = passage.text === text || passage.source.includes(`**${text}**`);
  const isMidSentence = passage.kind !== 'heading' && /(?:[a-z]|\b2\d\d) $/.test(before);
  return isMidSentence || (isSetApart && isUnder(passage, ABOUT_ENTITIES));
}
