import type { Draft } from '../repo/draft.ts';
import type { Scope } from '../repo/scope.ts';
import { head } from '../text/cut.ts';

/** Fills a prompt's `{{name}}` places in one pass, so that a value is never read as a template. */
export function fill(template: string, values: Readonly<Record<string, string | number>>): string {
  // An empty value that stands alone as a paragraph takes the blank line after it along.
  const filled = template.replace(/(^)?\{\{(\w+)\}\}(\n\n)?/gm, (_place, start, name: string, gap: string = '') => {
    const value = values[name];
    if (value === undefined) throw new Error(`The prompt needs a value for {{${name}}}.`);
    return value === '' && start !== undefined ? '' : `${value}${gap}`;
  });
  return filled.trim();
}

/** Material from users, files or other workers, in a named tag that it cannot close. Nothing when there is no text. */
export function tagged(tag: string, text: string | undefined, attributes: Record<string, string> = {}): string {
  if (!text?.trim()) return '';
  const named = Object.entries(attributes).map(([name, value]) => ` ${name}=${JSON.stringify(value)}`);
  const body = text.replace(new RegExp(`</(?=\\s*${tag}\\s*>)`, 'gi'), '<\\/');
  return `<${tag}${named.join('')}>\n${body.trimEnd()}\n</${tag}>`;
}

/** A file for a prompt, cut at `limit` characters with a word on how to read the rest. */
export function taggedFile(path: string, text: string | undefined, limit: number, tag = 'file'): string {
  if (text === undefined || text.length <= limit) return tagged(tag, text, { path });
  const shown = head(text, limit).replace(/\n[^\n]*$/, '');
  return tagged(tag, `${shown}\n[Cut. read_file gives the rest, from line ${shown.split('\n').length + 1}.]`, { path });
}

const CONVENTION_FILES = ['AGENTS.md', 'CLAUDE.md', '.claude/CLAUDE.md', '.github/copilot-instructions.md'];
const LONGEST_CONVENTIONS = 16_000;

/** The repository's instructions for agents, for a task's `shared` text. A file that repeats another is left out. */
export async function conventions(draft: Draft, scope: Scope): Promise<string> {
  const files = [...(await draft.readAll(CONVENTION_FILES.filter((path) => !scope.hidden(path))))];
  return files
    .filter(([, text], i) => files.findIndex(([, other]) => other === text) === i)
    .map(([path, text]) => taggedFile(path, text, LONGEST_CONVENTIONS, 'conventions'))
    .join('\n\n');
}

const MOST_PATHS = 300;

/** Every path of a small repository, and of a large one its folders, as deep as there is room for. */
export function repositoryFiles(draft: Draft, scope: Scope): string {
  let shown = draft.paths().filter((path) => !scope.hidden(path));
  for (let depth = 4; depth > 0 && shown.length > MOST_PATHS; depth -= 1) {
    const cut = new RegExp(`^((?:[^/]+/){${depth}}).+`, 's');
    shown = [...new Set(shown.map((path) => path.replace(cut, '$1…')))];
  }
  return tagged('repository_files', shown.slice(0, MOST_PATHS).join('\n'));
}
