// A quick reading of a learning that needs no valid YAML and builds no Markdown tree, so that no file is unreadable
// and a store of thousands opens at once.
import { posix } from 'node:path';
import { parseDocument } from 'yaml';
import { clip, oneLine } from '../text/cut.ts';

export interface Learning {
  path: string;
  text: string;
  /** The front matter's values as they are written, with their quotes, brackets and list dashes. */
  fields: ReadonlyMap<string, string>;
  body: string;
}

const FRONT_MATTER = /^\s*(?:<!--[^]{0,2000}?-->\s*)?---[ \t]*[\r\n]([^]*?)^(?:---|\.\.\.)[ \t]*$/my;
const KEY = /^["']?([A-Za-z_][\w-]*)["']?[ \t]*:/m;
const OUT_OF_USE = /^["']?(?:stale|superseded|deprecated|obsolete|archived)\b/i;
const LONGEST_TITLE = 200;

export function readLearning(path: string, text: string): Learning {
  FRONT_MATTER.lastIndex = 0;
  const [block = '', yaml = ''] = FRONT_MATTER.exec(text) ?? [];
  const [keyless = '', ...parts] = yaml.split(KEY);
  const fields = new Map<string, string>();
  for (let i = 0; i < parts.length; i += 2) fields.set(parts[i]!.toLowerCase(), parts[i + 1]!.trim());
  // What stands under no key, such as prose between two rules, must still be found.
  return { path, text, fields, body: keyless.trimStart() + text.slice(block.length) };
}

/** A field as one line of text, whole even where a YAML parser would cut it short. */
export function fieldText({ fields }: Learning, key: string): string {
  const written = fields.get(key) ?? '';
  if (!/^["'|>]/.test(written)) return oneLine(written);
  const parsed = parseDocument(written.replace(/\r\n?/g, '\n'), { schema: 'failsafe' });
  return oneLine(parsed.errors.length === 0 ? String(parsed.contents) : written);
}

/** The first top-level heading, unless it comes after a code block, where `#` may start a comment. */
export function firstHeading({ body }: Learning): string {
  const [, atx, setext] = /^(?:# +(.+)|(\S.*)(?:\r\n?|\n)=+[ \t]*$|```|~~~)/m.exec(body) ?? [];
  return atx ?? setext ?? '';
}

export function titleOf(learning: Learning): string {
  const title = fieldText(learning, 'title') || firstHeading(learning);
  return clip(oneLine(title || posix.parse(learning.path).name.replace(/[-_]/g, ' ')), LONGEST_TITLE);
}

export function isStale({ fields, path }: Learning): boolean {
  return OUT_OF_USE.test(fields.get('status') ?? '') || path.includes('/_archived/');
}

export function isCriticalPatterns(path: string): boolean {
  return /\/patterns\/(?:[^/]*[-_])?critical[-_]patterns\.md$/i.test(path);
}
