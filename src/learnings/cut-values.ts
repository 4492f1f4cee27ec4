// Values that YAML reads as less than was written, mostly with no error. Read by line, so that broken YAML is too.
import { locateFrontMatter } from '../markdown/front-matter.ts';
import { linesOf } from '../markdown/lines.ts';
import { clip } from '../text/cut.ts';

export interface CutValue {
  field: string;
  line: number;
  message: string;
}

const ENTRY = /^([\w-]+)[ \t]*:(?:[ \t]+(.*))?$/;
const LIST_ITEM = /^[ \t]*-[ \t]+(.*)$/;
const QUOTED = /(?<=[[,]\s*)(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/g;
/** One word from a fixed list, or a date. What follows it is a comment that someone meant. */
const FIXED_FIELDS = ['date', 'problem_type', 'severity', 'resolution_type', 'status'];
const TEXT_LISTS = ['symptoms', 'applies_when', 'tags', 'related_components'];

export function cutValues(text: string): CutValue[] {
  const found = locateFrontMatter(text);
  if (!found) return [];
  const firstLine = linesOf(text.slice(0, found.start)).length + 1;
  let field = '';
  let isProtected = false;

  return linesOf(found.yaml).flatMap(({ text: line }, i) => {
    const [, key, written = ''] = ENTRY.exec(line) ?? [];
    if (key) [field, isProtected] = [key, /^["'|>]/.test(written)];
    const item = LIST_ITEM.exec(line)?.[1];
    const value = (item ?? written).trim();
    if (isProtected || FIXED_FIELDS.includes(field) || /^["'{|>]/.test(value)) return [];

    const mayBeMap = item !== undefined && !TEXT_LISTS.includes(field) && /^[\w-]+:/.test(item);
    const mark = cuttingMark(value, mayBeMap);
    if (!mark) return [];
    const message = `${field} is cut at "${mark}" in: ${clip(value, 100)}. Put the value in double quotes.`;
    return [{ field, line: firstLine + i, message }];
  });
}

function cuttingMark(value: string, mayBeMap: boolean): string | undefined {
  const plain = value.startsWith('[') ? value.replace(QUOTED, '').replace(/\]\s+#[^\]]*$/, '') : value;
  if (/^#\S|\s#/.test(plain)) return ' #';
  return !mayBeMap && !plain.startsWith('#') && /:(?:\s|$)/.test(plain) ? ': ' : undefined;
}
