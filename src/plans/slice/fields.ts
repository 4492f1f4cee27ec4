import type { Field } from './diagram.ts';
import { cellOf, type Passage } from './passages.ts';

/** A name, and the type or example value after it if there is one. */
const TYPED_KEY = /["'`]?\b([A-Za-z_]\w*)["'`]?\??\s*(?::\s*("[^"]*"|`?[\w.-]+|[[{]))?\s*(?=[,;|}[{"<(\n]|$)/g;
const AFTER_SEPARATOR = /(?:^|[{,;\n])\s*$/;
const COMMENT_OR_PATH_PARAMETER = /(?<!:)\/\/.*|\/\{\w+\}/g;

/** The fields that some lines give: between braces, or else as the rows of a table or as list items. */
export function fieldsIn(passages: readonly Passage[]): Field[] {
  const braced = bracedFields(passages);
  return braced.length > 0 ? braced : distinct(passages.flatMap(listedField));
}

/** From JSON, a type or a sketch such as `{ id, name }`. Nesting is flattened. */
export function bracedFields(passages: readonly Passage[]): Field[] {
  const text = passages.map((passage) => passage.text.replace(COMMENT_OR_PATH_PARAMETER, '')).join('\n');
  const keys = bracedIn(text)
    .flatMap((inner) => [...inner.matchAll(TYPED_KEY)])
    .filter(({ index, input }) => AFTER_SEPARATOR.test(input.slice(Math.max(0, index - 20), index)));
  return distinct(keys.map(([, name, value]) => ({ name: name!, type: typeOf(value) })));
}

function listedField(passage: Passage): Field[] {
  const cell = /^`?(\w+)\??`?$/.exec(cellOf(passage, /^(?:field|name|property|attribute|column)/) ?? '')?.[1];
  if (cell) return [{ name: cell, type: cellOf(passage, /type/) }];
  const [, name, type] = (passage.kind === 'item' && /^`?([a-z]\w*)\??`?\s*[:(]\s*`?(\w+)/.exec(passage.text)) || [];
  return name ? [{ name, type }] : [];
}

function distinct(fields: readonly Field[]): Field[] {
  return fields.filter((field, i) => fields.findIndex(({ name }) => name === field.name) === i);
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
