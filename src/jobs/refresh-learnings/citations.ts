// Who names a learning, anywhere in the repository.
import { posix } from 'node:path';
import { OutsideError } from '../../errors.ts';
import { readTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import { fields } from '../../repo/git.ts';

/** A whole word that ends like a Markdown file's path or address, or a wiki link. */
const MENTION =
  /(?<![^\s()<>[\]`'"*,;|=])[^\s()<>[\]`'"*,;|=]{1,500}\.(?:md|markdown)\b|(?<=\[\[)[^[\]|#\n]{1,200}(?=[\]|#])/gi;
const INDEX_ENTRY = /^\s*(?:[-*+|]|\d+\.)\s/;

/** The text of every other file that cites `path`. */
export async function citersOf(draft: Draft, path: string): Promise<Map<string, string>> {
  const tree = await draft.tree();
  const { name } = posix.parse(path);
  const patterns = [name, encodeURI(name)].flatMap((pattern) => ['-e', pattern]);
  const { code, stdout, stderr } = await draft.repo.attempt(['grep', '-lIFz', '--no-color', ...patterns, tree]);
  if (code > 1) throw new OutsideError(`git grep failed: ${stderr}`);
  const paths = fields(stdout.toString()).map((found) => found.slice(tree.length + 1));
  const files = await readTexts(draft, paths);
  return new Map([...files].filter(([file, text]) => file !== path && cites(draft, file, text, path)));
}

/** Points each mention of `from` at `to`, in the style that it was written in. */
export function repoint(draft: Draft, file: string, text: string, { from, to }: { from: string; to: string }): string {
  return text.replace(MENTION, (mention) => {
    if (!leadsTo(draft, file, mention, from)) return mention;
    if (mention === posix.parse(from).name) return posix.parse(to).name;
    if (mention.endsWith(from)) return mention.slice(0, -from.length) + to;
    const relative = posix.relative(`/${posix.dirname(file)}`, `/${to}`);
    return beside(file, mention) === from ? relative.replaceAll(' ', '%20') : to;
  });
}

/** An index without its entries for `path`, or nothing when the file cites it in some other way too. */
export function withoutIndexEntries(draft: Draft, file: string, text: string, path: string): string | undefined {
  const isEntry = (line: string): boolean => {
    const mentions = line.match(MENTION) ?? [];
    return INDEX_ENTRY.test(line) && mentions.length > 0 && mentions.every((one) => leadsTo(draft, file, one, path));
  };
  const rest = text
    .split(/(?<=\n|\r(?!\n))/)
    .filter((line) => !isEntry(line))
    .join('');
  return cites(draft, file, rest, path) ? undefined : rest;
}

function cites(draft: Draft, file: string, text: string, path: string): boolean {
  return text.includes(path) || (text.match(MENTION) ?? []).some((mention) => leadsTo(draft, file, mention, path));
}

function beside(file: string, mention: string): string {
  return posix.join(posix.dirname(file), mention.replaceAll('%20', ' '));
}

function leadsTo(draft: Draft, file: string, mention: string, path: string): boolean {
  const target = beside(file, mention);
  if (target === path || `/${mention}`.endsWith(`/${path}`) || mention === posix.parse(path).name) return true;
  // Part of a path, such as a bare name, means this file unless it leads to another.
  return path.endsWith(`/${mention}`) && !draft.has(target) && !draft.has(mention);
}
