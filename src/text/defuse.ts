import { stripVTControlCharacters } from 'node:util';

/** A word joiner: it shows as nothing and breaks the syntax that it stands in. */
const JOINER = '\u2060';

/** Drops colour codes, control characters and direction overrides. Tabs and line breaks stay. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, '\n')
    .replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '')
    .toWellFormed();
}

/** Keeps text from pinging anyone or closing an issue, in a comment, a pull request or a commit message. */
export function defuseReferences(text: string): string {
  return text
    .replace(/(?<![A-Za-z0-9])@(?=\w)/g, `@${JOINER}`)
    .replace(/\b(clos|fix|resolv)(?=(?:e|es|ed)?\b[:\s]{0,9}(?:#\d|GH-\d|[\w.-]+\/[\w.-]+#\d|https?:))/gi, (word) => {
      return `${word.slice(0, 1)}${JOINER}${word.slice(1)}`;
    });
}

/** Keeps text from acting as a workflow command: `::name::` at the start of a line, or `##[name]` anywhere. */
export function defuseLog(text: string): string {
  return printable(text)
    .replace(/^([^\S\n]*):(?=:)/gm, '$1: ')
    .replaceAll('##[', '## [');
}
