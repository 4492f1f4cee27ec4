// Front matter as people write it is read generously. What we write is always valid YAML.
import { isMap, parseDocument, stringify } from 'yaml';
import { lineEnd, linesOf } from './lines.ts';

export interface FrontMatter {
  /** Empty when there is none. */
  data: Record<string, unknown>;
  /** The text after it. */
  body: string;
  /** The offset at which the body starts: 0 when there is no front matter. */
  end: number;
  /** Why it is not valid YAML. `data` then holds each entry that could be read by itself. */
  error?: string;
}

const BLOCK =
  /^(\uFEFF?(?:[ \t]*[\r\n])*---[ \t]*(?:\r\n|\r(?!\n)|\n))((?:[^\r\n]*[\r\n])*?)(?:---|\.\.\.)[ \t]*(?:\r\n?|\n|$)/;
const KEY = /^["']?([\w][\w .-]*?)["']?[ \t]*:(?!\/\/)/;
const BEFORE_ENTRY = /^(?=["']?\w)/m;
const YAML_STYLE = {
  lineWidth: 0,
  blockQuote: false,
  doubleQuotedAsJSON: true,
  aliasDuplicateObjects: false,
  compat: 'yaml-1.1',
} as const;

/** Where the YAML lies. Prose between two rules is not front matter. */
export function locateFrontMatter(text: string): { start: number; yaml: string; end: number } | undefined {
  const [whole, opening = '', yaml = ''] = BLOCK.exec(text) ?? [];
  const first = yaml.split(/[\r\n]/).find((line) => line.trim() && !line.startsWith('#'));
  if (whole === undefined || (first !== undefined && !KEY.test(first.trim()))) return undefined;
  return { start: opening.length, yaml, end: whole.length };
}

export function readFrontMatter(text: string): FrontMatter {
  const found = locateFrontMatter(text);
  if (!found) return { data: {}, body: text.replace(/^\uFEFF/, ''), end: 0 };
  // Blank lines stand in for what comes before, so that an error names the file's own line.
  const yaml = '\n'.repeat(linesOf(text.slice(0, found.start)).length) + found.yaml.replace(/\r\n?/g, '\n');
  const { data, error } = parseMap(yaml);
  const rest = { body: text.slice(found.end), end: found.end };
  return data ? { data, ...rest } : { data: salvage(yaml), ...rest, error };
}

/** The value under a key in any letter case. */
export function frontMatterValue(data: Record<string, unknown>, key: string): unknown {
  return data[key] ?? Object.entries(data).find(([name]) => name.toLowerCase() === key)?.[1];
}

/** A new file. Keys whose value is `undefined` are left out. */
export function writeFrontMatter(data: Record<string, unknown>, body: string): string {
  return `---\n${yamlOf(data)}---\n\n${body.replace(/^\n+/, '')}`;
}

/** Sets some keys, or removes those given as `undefined`. Every other byte stays. */
export function setFrontMatter(text: string, changes: Record<string, unknown>): string {
  const eol = lineEnd(text);
  const found = locateFrontMatter(text);
  const entries = found?.yaml.split(BEFORE_ENTRY) ?? [];
  for (const [key, value] of Object.entries(changes)) {
    const entry = yamlOf({ [key]: value }).replaceAll('\n', eol);
    const at = entries.findIndex((old) => KEY.exec(old)?.[1]?.toLowerCase() === key.toLowerCase());
    const commentsAfter = entries[at]?.match(/(?<=\n|\r(?!\n))(?:#.*[\r\n]|[\r\n])*$/)?.[0] ?? '';
    if (at < 0) entries.push(entry);
    else entries[at] = entry + commentsAfter;
  }
  const yaml = entries.join('');
  if (found) return text.slice(0, found.start) + yaml + text.slice(found.start + found.yaml.length);
  return yaml ? text.replace(/^\uFEFF?/, (mark) => `${mark}---${eol}${yaml}---${eol}${eol}`) : text;
}

function yamlOf(data: Record<string, unknown>): string {
  return Object.values(data).some((value) => value !== undefined) ? stringify(data, YAML_STYLE) : '';
}

function parseMap(yaml: string): { data?: Record<string, unknown>; error?: string } {
  const document = parseDocument(yaml, { logLevel: 'silent' });
  const [error] = document.errors;
  if (error) return { error: error.message.split('\n')[0]?.replace(/:$/, '') };
  if (document.contents !== null && !isMap(document.contents)) return { error: 'It is not a list of keys and values' };
  try {
    return { data: (document.toJS() as Record<string, unknown> | null) ?? {} };
  } catch (fault) {
    return { error: (fault as Error).message };
  }
}

/** One bad entry, usually an unquoted colon, does not cost the others. It is read as plain text. */
function salvage(yaml: string): Record<string, unknown> {
  const entries = yaml.split(BEFORE_ENTRY).flatMap((entry): [string, unknown][] => {
    const [prefix, key] = KEY.exec(entry) ?? [];
    if (!prefix || !key) return [];
    return [[key, parseMap(entry).data?.[key] ?? entry.slice(prefix.length).replace(/\s+/g, ' ').trim()]];
  });
  return Object.fromEntries(entries);
}
