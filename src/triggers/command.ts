import { fromMarkdown } from 'mdast-util-from-markdown';

export interface Command {
  /** In lower case, and perhaps no job's name. */
  name: string;
  /** The rest of the command's line. */
  args: string;
  /** The lines under it. */
  below: string;
}

export const LABEL_PREFIX = 'slice:';
/** How every comment of ours is marked. */
export const MARKER = '<!-- slicewright';

const COMMAND = /^[^\S\n]*\/(?:slice|(fix-integration))(?!\S)(.*)/gim;
const QUOTED_LINE = /^ {0,3}>.*\S.*/gm;
const HIDING_TAG = /<!--|-->|<\/?(?:blockquote|code|pre|details)\b/gi;
/** Anyone can comment and Markdown can be slow to parse, so in a longer comment only the first line counts. */
const LONGEST_PARSED = 4000;
const UNUSED_SYNTAX = { disable: { null: ['attention', 'labelStartImage', 'labelStartLink', 'labelEnd'] } };

/** The first command that starts a line of the author's own prose: not quoted, in code, in a list or hidden. */
export function findCommand(comment: string): Command | undefined {
  const text = comment.replace(/\r\n?|[\u2028\u2029]/g, '\n').trim();
  const [first] = text.matchAll(COMMAND);
  if (!first) return undefined;
  if (first.index === 0) return commandAt(text, first);

  const own = text.replace(QUOTED_LINE, '> …');
  if (own.length > LONGEST_PARSED || own.includes(MARKER)) return undefined;
  const prose = fromMarkdown(own, { extensions: [UNUSED_SYNTAX] })
    .children.flatMap((block) => (block.type === 'paragraph' ? block.children : []))
    .filter((node) => node.type === 'text')
    .map(({ position }) => ({ start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 }));
  const found = [...own.matchAll(COMMAND)].find((match) => {
    const slash = match.index + match[0].indexOf('/');
    return prose.some(({ start, end }) => start <= slash && slash < end) && !endsInsideTag(own.slice(0, slash));
  });
  if (!found) return undefined;
  // Shortening the quotations kept every line, so the same match stands in the text as it was typed.
  const nth = [...own.slice(0, found.index).matchAll(COMMAND)].length;
  return commandAt(text, [...text.matchAll(COMMAND)][nth] ?? found);
}

function endsInsideTag(text: string): boolean {
  const last = text.match(HIDING_TAG)?.at(-1);
  return last !== undefined && last !== '-->' && !last.startsWith('</');
}

function commandAt(text: string, match: RegExpExecArray): Command {
  const [line, shortcut = '', rest = ''] = match;
  const words = `${shortcut}${rest}`.trim();
  const [name = ''] = words.split(/\s/, 1);
  const below = text.slice(match.index + line.length);
  return { name: name.toLowerCase() || 'help', args: words.slice(name.length).trim(), below };
}

/** The name in a label such as `slice:plan`. */
export function nameInLabel(label: string): string | undefined {
  const lower = label.toLowerCase();
  return lower.startsWith(LABEL_PREFIX) ? lower.slice(LABEL_PREFIX.length).trim() : undefined;
}
