import { expect, it } from 'vitest';
import { decode } from '../../src/text/decode.ts';

const TEXT = 'café — 5 €';

it.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 with one', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 with none', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('caf\xe9 \x97 5 \x80', 'latin1')],
])('reads %s', (_name, bytes) => expect(decode(bytes)).toBe(TEXT));

it('loses only the stray byte of damaged UTF-8', () => {
  expect(decode(Buffer.from([...Buffer.from(TEXT), 0xeb]))).toBe(`${TEXT}\ufffd`);
});
