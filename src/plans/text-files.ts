// People's files come in any encoding. They are read as text, and written back in the encoding that they had.
import type { Draft } from '../repo/draft.ts';
import { decode, decodeAs, isMostlyUtf8 } from '../text/decode.ts';

/** The texts of those files that exist, without a byte-order mark. */
export async function readTexts(plans: Draft, paths: readonly string[]): Promise<Map<string, string>> {
  const texts = await plans.readAll(paths);
  for (const [path, text] of texts) {
    texts.set(path, isMisread(text) ? decode((await plans.bytes(path))!) : text.replace(/^\uFEFF/, ''));
  }
  return texts;
}

export async function readText(plans: Draft, path: string): Promise<string | undefined> {
  return (await readTexts(plans, [path])).get(path);
}

/** Changes a file's text, which is empty when the file is new. */
export function editText(plans: Draft, path: string, edit: (text: string) => string): Promise<void> {
  return editTexts(plans, new Map([[path, edit]]));
}

/** Like `editText`, for many files at the cost of one. */
export async function editTexts(plans: Draft, edits: ReadonlyMap<string, (text: string) => string>): Promise<void> {
  const texts = await plans.readAll([...edits.keys()]);
  for (const [path, edit] of edits) {
    const asUtf8 = texts.get(path) ?? '';
    const bytes = isMisread(asUtf8) ? (await plans.bytes(path))! : Buffer.from(asUtf8);
    const before = decode(bytes);
    const after = edit(before);
    if (after !== before) plans.write(path, encodeLike(bytes, after));
  }
}

function isMisread(asUtf8: string): boolean {
  return asUtf8.includes('\uFFFD') || asUtf8.includes('\0');
}

/** The reverse of `decode`. */
function encodeLike(old: Buffer, text: string): Buffer {
  const [first, second] = old;
  const marked = /^(?:fffe|feff|efbbbf)/.test(old.toString('hex', 0, 3)) ? `\uFEFF${text}` : text;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return Buffer.from(marked, 'utf16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return Buffer.from(marked, 'utf16le').swap16();
  return isMostlyUtf8(old) ? Buffer.from(marked) : windows1252(text);
}

/** A character that the code page lacks becomes a character reference, which Markdown shows as that character. */
function windows1252(text: string): Buffer {
  const page = decodeAs(
    'windows-1252',
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  const fitted = [...text].map((letter) => (page.includes(letter) ? letter : `&#${letter.codePointAt(0)};`));
  return Buffer.from([...fitted.join('')].map((letter) => page.indexOf(letter)));
}

/** Whether these files say the same in two drafts. A file that both lack counts as the same. */
export async function sameTexts(before: Draft, after: Draft, paths: readonly string[]): Promise<boolean> {
  const [old, now] = await Promise.all([before.readAll(paths), after.readAll(paths)]);
  return paths.every((path) => old.get(path) === now.get(path));
}
