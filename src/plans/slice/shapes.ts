import type { Entity, Field } from './diagram.ts';
import { isBorrowed } from './endpoints.ts';
import { cellOf, isUnder, type Passage, sourceOfAll, withBelow } from './passages.ts';

export const SHAPES_HEADING = /shape|entit|\btypes\b|model|schema|resource|\bdata\b/i;

const DECLARED = /^(?:export )?(?:interface|type|model)\s+([A-Z]\w*)[^{]*\{/;
const NAMED = /^(?:(?:Entity|Shape|Type|Model):? +)?`?([A-Z]\w*)`?(?: entity| shape| object)?\s*(?:$|[:={(|—–-])/;
const NOT_NAMES =
  /^(?:Notes?|Examples?|Fields|Relationships?|Requests?|Responses?|Shapes|Entities|Types|Enums|Errors)$/;
const TYPED_KEY = /["'`]?\b([A-Za-z_]\w*)["'`]?\??\s*(?::\s*("[^"]*"|`?[\w.-]+|[[{]))?\s*(?=[,;|}[{"<(\n]|$)/g;

/** The named shapes of a contract: type declarations, and headings, items or rows under a heading for them. */
export function readShapes(contract: readonly Passage[]): Entity[] {
  const shapes = new Map<string, Entity>();
  for (const passage of contract) {
    const name = isBorrowed(passage) ? undefined : nameOf(passage);
    if (!name) continue;
    const own = passage.kind === 'code' ? declaration(passage) : withBelow(passage, (other) => !!nameOf(other));
    const inline = [...passage.text.slice(passage.text.indexOf(name) + name.length + 1).matchAll(/`(\w+)`/g)];
    const fields = [fieldsIn(own), inline.map(([, field]) => ({ name: field! }))].find((some) => some.length > 0) ?? [];
    if (shapes.get(name)?.fields.length) continue;
    shapes.set(name, { name, file: passage.file, line: passage.line, fields, text: sourceOfAll(own) });
  }
  return [...shapes.values()];
}

/** The fields that some lines give: between braces, as the rows of a table, or as list items. Nesting is flattened. */
export function fieldsIn(passages: readonly Passage[]): Field[] {
  const text = passages.map((passage) => passage.text.replace(/\/\/.*|\/\{\w+\}/g, '')).join('\n');
  const braced = bracedIn(text).flatMap((inner) => [...inner.matchAll(TYPED_KEY)]);
  const written = braced.filter(({ index, input }) =>
    /(?:^|[{,;\n])\s*$/.test(input.slice(Math.max(0, index - 20), index)),
  );
  const listed = passages.flatMap((passage): Field[] => {
    const cell = /^`?(\w+)\??`?$/.exec(cellOf(passage, /^(?:field|name|property|attribute|column)/) ?? '')?.[1];
    if (cell) return [{ name: cell, type: cellOf(passage, /type/) }];
    const [, name, type] = (passage.kind === 'item' && /^`?([a-z]\w*)\??`?\s*[:(]\s*`?(\w+)/.exec(passage.text)) || [];
    return name ? [{ name, type }] : [];
  });
  const all = written.length > 0 ? written.map(([, name, value]) => ({ name: name!, type: typeOf(value) })) : listed;
  return all.filter((field, i) => all.findIndex(({ name }) => name === field.name) === i);
}

function nameOf(passage: Passage): string | undefined {
  if (passage.kind === 'code') return DECLARED.exec(passage.text)?.[1];
  const isNested = passage.kind !== 'heading' && passage.depth > 1;
  const isMarked = passage.kind === 'heading' && /^(?:Entity|Shape|Model):? /.test(passage.text);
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

/** What stands inside each outermost pair of braces. */
function bracedIn(text: string): string[] {
  const found: string[] = [];
  const opens: number[] = [];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === '{') opens.push(index + 1);
    else if (opens.length === 1) found.push(text.slice(opens.pop(), index));
    else opens.pop();
  }
  return found;
}

/** An example value stands for its type. */
function typeOf(value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  if (value.startsWith('"')) return /^"(?:number|integer|int|boolean)"$/.test(value) ? value.slice(1, -1) : 'string';
  if (/^-?\d/.test(value)) return 'number';
  return /^(?:true|false)$/.test(value) ? 'boolean' : value;
}
