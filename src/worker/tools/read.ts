import { posix } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { GREP } from '../../repo/git.ts';
import type { Draft } from '../../repo/draft.ts';
import { cleanPath, matcher, type PathTest } from '../../repo/paths.ts';
import { clip } from '../../text/cut.ts';
import { decode } from '../../text/decode.ts';
import { count } from '../../text/words.ts';
import { linesThatFit, tool, type Tool } from './tool.ts';

const MOST_LINES = 1000;
const MOST_FILES = 300;
const MOST_MATCHES = 100;
const LONGEST_LINE = 2000;
const SEARCH_SECONDS = 30;

/** `read_file`, `list_files` and `search` over a draft. Pass the `Scope`, or nothing for the plans branch. */
export function readTools(draft: Draft, scope?: { hidden: PathTest }): Tool[] {
  const visible: PathTest = (path) => !scope?.hidden(path);
  return [
    tool({
      name: 'read_file',
      description: `Read up to ${MOST_LINES} lines of a file, from line \`offset\`. Each line comes after its number and a tab.`,
      input: z.object({ path: z.string(), offset: z.int().min(0).optional(), limit: z.int().min(1).optional() }),
      run: ({ path, offset, limit }) => readFile(draft, visible, cleanPath(path), offset || 1, limit ?? MOST_LINES),
    }),
    tool({
      name: 'list_files',
      description: 'List the tracked files that match a glob, such as src/**/*.ts.',
      input: z.object({ glob: z.string().max(500) }),
      run: ({ glob }) => {
        const paths = draft
          .paths()
          .filter(matcher([glob]))
          .filter(visible);
        return bounded(paths, MOST_FILES, 'Give a narrower glob.') || 'No tracked file matches. ** crosses folders.';
      },
    }),
    tool({
      name: 'search',
      description: 'Search tracked files for a regular expression, line by line. Gives path:line:text.',
      input: z.object({ pattern: z.string().min(1).max(1000), glob: z.string().max(500).optional() }),
      run: ({ pattern, glob }, signal) => {
        const wanted = matcher([glob && !glob.includes('/') ? `**/${glob}` : (glob ?? '**')]);
        return search(draft, pattern, (path) => wanted(path) && visible(path), signal);
      },
    }),
  ];
}

async function readFile(draft: Draft, visible: PathTest, path: string, first: number, limit: number): Promise<string> {
  if (!visible(path)) throw new InputError(`${path} is hidden by the repository's config. Work without it.`);
  const bytes = await draft.bytes(path);
  if (!bytes) throw new InputError(whyMissing(draft, visible, path));
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError(`${path} is a binary file.`);
  if (text === '') return 'The file is empty.';
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  if (first > lines.length) throw new InputError(`${path} has only ${count(lines.length, 'line')}.`);

  const wanted = lines.slice(first - 1, first - 1 + Math.min(limit, MOST_LINES));
  const shown = linesThatFit(
    wanted.map((line, i) => `${first + i}\t${clip(line, LONGEST_LINE)}`),
    MOST_LINES,
  );
  const last = first - 1 + shown.length;
  if (last < lines.length) shown.push(`[Lines ${first}-${last} of ${lines.length}. Go on with offset ${last + 1}.]`);
  return shown.join('\n');
}

function whyMissing(draft: Draft, visible: PathTest, path: string): string {
  if (draft.has(path)) return `${path} is a link or a submodule, and is not followed.`;
  const paths = draft.paths().filter(visible);
  if (paths.some((other) => other.startsWith(`${path}/`))) return `${path} is a folder. Use list_files.`;
  const alike = paths.filter((other) => posix.parse(other).name === posix.parse(path).name).slice(0, 5);
  return `There is no tracked file ${path}.${alike.length ? ` Similar: ${alike.join(', ')}` : ''}`;
}

async function search(draft: Draft, pattern: string, wanted: PathTest, stop: AbortSignal): Promise<string> {
  const tree = await draft.tree();
  const deadline = AbortSignal.timeout(SEARCH_SECONDS * 1000);
  const grep = async (dialect: string): ReturnType<typeof draft.repo.attempt> => {
    const args = [...GREP, dialect, '-n', '--no-color', '--no-column', '-e', pattern.replaceAll('\0', ''), tree];
    try {
      return await draft.repo.attempt(args, { signal: AbortSignal.any([stop, deadline]), maxBytes: 16 * 2 ** 20 });
    } catch (error) {
      throw deadline.aborted
        ? new InputError(`The search took over ${SEARCH_SECONDS} s. Use a simpler pattern.`)
        : error;
    }
  };
  let found = await grep('-P');
  // Some builds of git have no PCRE.
  if (found.stderr.includes('USE_LIBPCRE')) found = await grep('-E');
  if (found.code > 1) throw new InputError(`The pattern is not a valid regular expression: ${found.stderr}`);

  const matches: string[] = [];
  for (const row of found.stdout.toString().split('\n')) {
    const [where = '', line, text] = row.split('\0');
    const path = where.slice(tree.length + 1);
    if (text !== undefined && draft.has(path) && wanted(path))
      matches.push(`${path}:${line}:${clip(text.trimEnd(), 300)}`);
  }
  return bounded(matches, MOST_MATCHES, 'Narrow the pattern or the glob.') || 'No match.';
}

function bounded(lines: readonly string[], most: number, advice: string): string {
  const shown = linesThatFit(lines, most);
  if (shown.length < lines.length) shown.push(`[${lines.length - shown.length} more. ${advice}]`);
  return shown.join('\n');
}
