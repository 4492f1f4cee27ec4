import { isBorrowed } from './borrowed.ts';
import type { Entity } from './diagram.ts';
import { enumeratedFields, fieldsIn, isTypedField } from './fields.ts';
import { cellOf, isUnder, type Passage, sourceOfAll, withBelow } from './passages.ts';

const SHAPES_HEADING = /shape|entit|\btypes\b|model|schema|resource|\bdata\b/i;

const DECLARED = /^(?:export )?(?:interface|type|model)\s+([A-Z]\w*)[^{]*\{/;
const NAMED = /^(?:(?:Entity|Shape|Type|Model):? +)?`?([A-Z]\w*)`?(?: entity| shape| object)?\s*(?:$|[:={(|—–-])/;
const NOT_NAMES =
  /^(?:Notes?|Examples?|Fields|Relationships?|Requests?|Responses?|Shapes|Entities|Types|Enums|Errors|Body|Query|Headers|Parameters|Params|Input|Output)$/;

/** The named shapes of a contract: type declarations, headings over fields, and whatever stands under a heading for them. */
export function readShapes(contract: readonly Passage[]): Entity[] {
  const shapes = new Map<string, Entity>();
  for (const passage of contract) {
    const name = isBorrowed(passage) ? undefined : nameOf(passage);
    if (!name) continue;
    const own = passage.kind === 'code' ? declaration(passage) : withBelow(passage, (other) => !!nameOf(other));
    const rest = passage.text.slice(passage.text.indexOf(name) + name.length + 1);
    const enumerated = [cellOf(passage, /fields|attributes/) ?? rest, own[1]?.text ?? ''].map(enumeratedFields);
    const fields = [fieldsIn(own), ...enumerated].find((some) => some.length > 0) ?? [];
    if (shapes.get(name)?.fields.length) continue;
    shapes.set(name, { name, file: passage.file, line: passage.line, fields, text: sourceOfAll(own) });
  }
  return [...shapes.values()];
}

function nameOf(passage: Passage): string | undefined {
  if (passage.kind === 'code') return DECLARED.exec(passage.text)?.[1];
  const isNested = passage.kind !== 'heading' && passage.depth > 1;
  const opensFields = passage.next !== undefined && isTypedField(passage.next) && !isUnder(passage, /\//);
  const isMarked = passage.kind === 'heading' && (opensFields || /^(?:Entity|Shape|Model):? /.test(passage.text));
  if (!isMarked && (isNested || !SHAPES_HEADING.test(passage.context.at(-1) ?? '') || isUnder(passage, /\//)))
    return undefined;
  if (passage.kind === 'row' && !/entit|shape|model|type|resource/.test(passage.cells?.[0]?.column ?? ''))
    return undefined;
  const name = NAMED.exec(passage.text)?.[1];
  return name && !NOT_NAMES.test(name) ? name : undefined;
}

/** From the line that opens a type to the line that closes it. */
function declaration(opening: Passage): Passage[] {
  const lines: Passage[] = [];
  let open = 0;
  for (let line: Passage | undefined = opening; line && line.block === opening.block; line = line.next) {
    lines.push(line);
    open += line.text.split('{').length - line.text.split('}').length;
    if (open <= 0) break;
  }
  return lines;
}
