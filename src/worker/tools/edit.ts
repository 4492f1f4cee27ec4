import { isUtf8 } from 'node:buffer';
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import type { Draft } from '../../repo/draft.ts';
import { cleanPath } from '../../repo/paths.ts';
import { tool, type Tool } from './tool.ts';

/** Says why a path may not be changed, or nothing when it may. */
export type Guard = (path: string, action: 'write' | 'delete') => string | undefined | Promise<string | undefined>;

const BOM = '\uFEFF';

/** `edit_file`, `write_file` and `delete_file` over a draft. A file keeps its byte-order mark, line ends and mode. */
export function editTools(draft: Draft, guard: Guard): Tool[] {
  const allowed = async (given: string, action: 'write' | 'delete'): Promise<string> => {
    const path = cleanPath(given);
    const ban = await guard(path, action);
    if (ban) throw new InputError(ban);
    return path;
  };
  return [
    tool({
      name: 'edit_file',
      description: 'Replace `old` with `new` in a file. `old` must match exactly once, without line numbers.',
      input: z.object({ path: z.string(), old: z.string().min(1), new: z.string() }),
      run: async (input) => {
        const path = await allowed(input.path, 'write');
        const bytes = await draft.bytes(path);
        if (!bytes) throw new InputError(`There is no file ${path} to edit. write_file makes a new one.`);
        const codec = codecOf(path, bytes);
        draft.write(path, codec.encode(replaceOnce(codec.text, input.old, input.new)));
        return `Edited ${path}.`;
      },
    }),
    tool({
      name: 'write_file',
      description: 'Create a file, or replace all of it.',
      input: z.object({ path: z.string(), content: z.string() }),
      run: async (input) => {
        const path = await allowed(input.path, 'write');
        const bytes = await draft.bytes(path);
        const codec = bytes && codecOf(path, bytes);
        const { content } = input;
        if (codec) draft.write(path, codec.encode(styledLike(codec.text, content)));
        else draft.write(path, content.includes('\r\n') ? await draft.repo.asStored(path, content) : content);
        return `Wrote ${path}.`;
      },
    }),
    tool({
      name: 'delete_file',
      description: 'Delete a file.',
      input: z.object({ path: z.string() }),
      run: async (input) => {
        const path = await allowed(input.path, 'delete');
        draft.remove(path);
        return `Deleted ${path}.`;
      },
    }),
  ];
}

/** A file's text, and the way back to bytes that leaves all untouched text as it was. */
function codecOf(path: string, bytes: Buffer): { text: string; encode(text: string): Buffer } {
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  if (!isUtf16 && bytes.includes(0)) throw new InputError(`${path} is a binary file, and cannot be changed.`);
  const encoding = isUtf16 ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  return {
    text: bytes.toString(encoding),
    encode: (text) => {
      if (encoding === 'latin1' && /[\u0100-\uffff]/.test(text)) {
        throw new InputError(`${path} is in a one-byte encoding that cannot hold your text. Use ASCII or escapes.`);
      }
      return Buffer.from(text, encoding);
    },
  };
}

const withLineEnds = (text: string, end: string): string => text.replace(/\r?\n/g, end);

function styledLike(original: string, content: string): string {
  const lines = original.split('\n').length - 1;
  const crlf = original.split('\r\n').length - 1;
  const body = withLineEnds(content.replace(/^\uFEFF/, ''), crlf * 2 > lines ? '\r\n' : '\n');
  return original.startsWith(BOM) ? BOM + body : body;
}

/** Matches whatever the line ends are, and changes no byte outside the match. */
function replaceOnce(text: string, old: string, replacement: string): string {
  const [plain, wanted] = [withLineEnds(text, '\n'), withLineEnds(old, '\n')];
  if (wanted === withLineEnds(replacement, '\n')) throw new InputError('`old` and `new` are the same.');
  const at = plain.indexOf(wanted);
  if (at < 0) throw new InputError('`old` is not in the file. Read the file, and copy the text with its indentation.');
  if (plain.includes(wanted, at + 1)) {
    const times = Math.max(2, plain.split(wanted).length - 1);
    throw new InputError(`\`old\` matches ${times} places. Add neighbouring lines until it matches one.`);
  }
  const skip = (from: number, characters: number): number => {
    for (let left = characters; left > 0; left--) from += text.startsWith('\r\n', from) ? 2 : 1;
    return from;
  };
  const start = skip(0, at);
  const lineEnd = /\r?\n/.exec(text.slice(start))?.[0] ?? /\r?\n/.exec(text)?.[0] ?? '\n';
  return text.slice(0, start) + withLineEnds(replacement, lineEnd) + text.slice(skip(start, wanted.length));
}
