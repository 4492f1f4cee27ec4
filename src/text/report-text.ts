import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import { decode } from './decode.ts';

const DECLARED_ENCODING = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i;

/** The text of a file that a tool wrote, without colour codes. */
export function reportText(bytes: Uint8Array): string {
  const text = (!isUtf8(bytes) && (asDeclared(bytes) ?? asDamagedUtf8(bytes))) || decode(bytes);
  return text.includes('\u001b') ? stripVTControlCharacters(text) : text;
}

function asDeclared(bytes: Uint8Array): string | undefined {
  const encoding = DECLARED_ENCODING.exec(Buffer.from(bytes.subarray(0, 200)).toString('latin1'))?.[1];
  try {
    return encoding && new TextDecoder(encoding).decode(bytes);
  } catch {
    return undefined;
  }
}

/** One stray byte in a log must not change how every name is read, or tests would seem to vanish between runs. */
function asDamagedUtf8(bytes: Uint8Array): string | undefined {
  if (bytes.subarray(0, 4).includes(0) || (bytes[0] ?? 0) >= 0xfe) return undefined;
  const text = new TextDecoder().decode(bytes);
  return /[\u0080-\ufffc]/.test(text) ? text : undefined;
}
