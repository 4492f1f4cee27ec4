import type * as z from 'zod';
import { InputError } from '../errors.ts';

const DEEPEST = 200;
/** How many times over a text may be scanned for objects that never close. It keeps the search linear. */
const MOST_PASSES = 16;
const [QUOTE, BACKSLASH, NEWLINE] = [0x22, 0x5c, 0x0a];

export interface FoundJson {
  start: number;
  /** Undefined for what opens like an object but is malformed or cut short. */
  value: Record<string, unknown> | undefined;
}

/** The JSON objects in a text, in order, whatever stands between them. */
export function* findJson(text: string): Generator<FoundJson> {
  const opening = /\{\s*"/g;
  let allowance = text.length * MOST_PASSES;
  for (let match = opening.exec(text); match && allowance > 0; match = opening.exec(text)) {
    const start = match.index;
    const end = endOfObject(text, start);
    const value = parseToolJson(text.slice(start, end)) as FoundJson['value'];
    allowance -= end - start;
    if (value) opening.lastIndex = end;
    yield { start, value };
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Python writes NaN and Infinity, as for a duration, though JSON has neither. They are read as null. */
export function parseToolJson(text: string): unknown {
  const value = parseJson(text);
  if (value !== undefined || !/NaN|Infinity/.test(text)) return value;
  let inString = false;
  const mended = text.replace(/\\.|"|NaN|-?Infinity/g, (found) => {
    if (found === '"') inString = !inString;
    return inString || found === '"' ? found : 'null';
  });
  return parseJson(mended);
}

/** Holds a value to the shape of the format that it claims to be. */
export function checkShape<T>(shape: z.ZodType<T>, value: unknown, format: string): T {
  const result = shape.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError(
    `it looks like ${format}, but ${issue?.path.join('.')} is wrong (${issue?.message}). Check the tool that wrote it.`,
  );
}

/** Just past the bracket that closes the one at `start`, or where it became clear that none does. */
function endOfObject(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (inString) {
      if (code === NEWLINE) return index;
      if (code === BACKSLASH) index++;
      else if (code === QUOTE) inString = false;
      continue;
    }
    const character = text[index];
    if (code === QUOTE) inString = true;
    else if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return index + 1;
    if (depth > DEEPEST) {
      throw new InputError(`its JSON is nested past the limit of ${DEEPEST} levels. Give a flatter report.`);
    }
  }
  return text.length;
}
