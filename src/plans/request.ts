import { InputError } from '../errors.ts';
import type { Subject } from '../hosts/host.ts';

/** In characters: more than the longest issue that GitHub allows. */
const LONGEST_REQUEST = 100_000;

/** What is asked for, from the issue and any further texts. Empty when nothing is. */
export function requestText(subject: Subject | undefined, ...more: unknown[]): string {
  const parts = [subject?.title, subject?.body, ...more].filter((part) => typeof part === 'string');
  const text = parts.join('\n\n').replaceAll('\r\n', '\n').trim();
  if (text.length > LONGEST_REQUEST) {
    throw new InputError(
      `The request is over the limit of ${LONGEST_REQUEST.toLocaleString('en-US')} characters. Shorten it.`,
    );
  }
  if (text.includes('\0')) throw new InputError('The request is not text. Give a Markdown or plain text file.');
  return text;
}

/** The opening words of a request, to name its plan by. */
export function openingWords(request: string): string {
  const line = request.split('\n').find((text) => /[\p{L}\p{N}]/u.test(text)) ?? 'request';
  return line.trim().split(/\s+/).slice(0, 8).join(' ');
}
