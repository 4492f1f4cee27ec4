import { isUtf8 } from 'node:buffer';

/** Bytes 0x80 to 0x9f of Windows-1252. Some versions of Node decode them as Latin-1's control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Text from a file as people save it: UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes);
  return decodeAs(isMostlyUtf8(bytes) ? 'utf-8' : 'windows-1252', bytes);
}

/** One stray byte must not change how all the rest is read, or tests would seem to vanish between runs. */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  return isUtf8(bytes) || /[\u0080-\ufffc]/.test(new TextDecoder().decode(bytes));
}

/** Throws a `RangeError` for an unknown encoding. */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  const text = decoder.decode(bytes);
  if (decoder.encoding !== 'windows-1252') return text;
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
}
