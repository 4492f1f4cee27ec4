import type { Field } from './diagram.ts';
import { cellOf, type Passage } from './passages.ts';

/** A name, and the type or example value after it if there is one. */
const TYPED_KEY = /["'`]?\b([A-Za-z_]\w*)["'`]?\??\s*(?::\s*("[^"]*"|`?[\w.-]+(?:\[\])?|[[{]))?\s*(?=[,;|}[{"<(\n]|$)/g;
const AFTER_SEPARATOR = /(?:^|[{,;\n])\s*$/;
const COMMENT_OR_PATH_PARAMETER = /(?<!:)\/\/.*|\/\{\w+\}/g;
const ITEM = /^`?([a-z]\w*)\??`?\s*(?:[:(]\s*`?(\w+(?:\[\])?)|$|(?<=` )[—–-])/;
const ONE_OF_SEVERAL = /^`?([a-z]\w*)\??`?(?:(?:: *| \()`?(\w+(?:\[\])?)[`)]*)?$/;
const PLAIN_TYPE = /^`?(?:string|text|uuid|number|int|integer|decimal|float|bool|boolean|date|datetime|timestamp)\b/i;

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

/** From a text that is only an enumeration, such as "id, name and email" or "Fields: id (uuid), name". */
export function enumeratedFields(text: string): Field[] {
  const bare = text.replace(/^[\s:|—–-]*(?:(?:has|with|fields)\b:? )*/i, '').replace(/[\s.;]+$/, '');
  const parts = bare.split(/,? and |, */).map((part) => ONE_OF_SEVERAL.exec(part));
  return bare.includes(',') && parts.every(Boolean) ? parts.map((part) => ({ name: part![1]!, type: part![2] })) : [];
}

export function isTypedField(passage: Passage): boolean {
  return listedField(passage).some(({ type }) => PLAIN_TYPE.test(type ?? ''));
}

function listedField(passage: Passage): Field[] {
  const cell = /^`?(\w+)\??`?$/.exec(cellOf(passage, /^(?:field|name|property|attribute|column)/) ?? '')?.[1];
  if (cell) return [{ name: cell, type: cellOf(passage, /type/) }];
  const [, name, type] = (passage.kind === 'item' && ITEM.exec(passage.text)) || [];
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
  if (value === '[') return 'array';
  if (/^-?\d/.test(value)) return 'number';
  return /^(?:true|false)$/.test(value) ? 'boolean' : value;
}
