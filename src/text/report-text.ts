import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import { decode, decodeAs } from './decode.ts';

const DECLARED_ENCODING = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i;

/** The text of a file that a tool wrote, without colour codes. */
export function reportText(bytes: Uint8Array): string {
  const text = (!isUtf8(bytes) && asDeclared(bytes)) || decode(bytes);
  return text.includes('\u001b') ? stripVTControlCharacters(text) : text;
}

function asDeclared(bytes: Uint8Array): string | undefined {
  const encoding = DECLARED_ENCODING.exec(Buffer.from(bytes.subarray(0, 200)).toString('latin1'))?.[1];
  try {
    return encoding && decodeAs(encoding, bytes);
  } catch {
    return undefined;
  }
}
