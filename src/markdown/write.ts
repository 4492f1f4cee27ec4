// Markdown for reports. A plain string is always text: only the builders here make markup.
import { oneLine } from '../text/cut.ts';
import { defuseReferences, printable } from '../text/defuse.ts';

export class Markdown {
  /** Call this directly only with markup that our own code wrote. */
  constructor(readonly source: string) {}
}

export type Content = Markdown | string | number;
type Optional<T> = T | undefined | false;

/** One line that shows as written: no markup, no HTML, no mention, no closing keyword. */
export function escapeText(text: string): string {
  return defuseReferences(oneLine(printable(text)))
    .replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/&(?=#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replace(/^[#>+=-]/, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');
}

export function sourceOf(content: Content): string {
  return content instanceof Markdown ? content.source : escapeText(String(content));
}

/** A template whose own words are markup and whose values are text: md`**${name}** failed`. */
export function md(markup: TemplateStringsArray, ...values: Content[]): Markdown {
  return new Markdown(markup.reduce((all, part, i) => all + sourceOf(values[i - 1] ?? '') + part));
}

function backticksAround(text: string, fewest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), fewest));
}

/** Inline code, for a path, a command or a test's name. */
export function code(text: string): Markdown {
  const line = defuseReferences(oneLine(printable(text))) || ' ';
  const ticks = backticksAround(line, 1);
  const pad = /^`|`$/.test(line) ? ' ' : '';
  return new Markdown(`${ticks}${pad}${line}${pad}${ticks}`);
}

export function fence(text: string, language = ''): Markdown {
  const body = defuseReferences(printable(text)).trimEnd();
  const ticks = backticksAround(body, 3);
  return new Markdown(`${ticks}${language}\n${body}\n${ticks}`);
}

/** A link, or the label alone where the host has no address to give. */
export function link(label: Content, url: string | undefined): Markdown {
  if (!url || !/^https?:\/\//i.test(url)) return new Markdown(sourceOf(label));
  const target = url.replace(/[\s()<>\\|`]/g, (c) => ({ '(': '%28', ')': '%29' })[c] ?? encodeURIComponent(c));
  return new Markdown(`[${sourceOf(label)}](${target})`);
}

export function join(parts: readonly Optional<Content>[], separator = ', '): Markdown {
  const present = parts.filter((part) => part !== undefined && part !== false).map(sourceOf);
  return new Markdown(present.filter(Boolean).join(separator));
}

/** Paragraphs, lists and tables, one under another. Absent and empty ones are left out. */
export function blocks(...parts: Optional<Content>[]): Markdown {
  return join(parts, '\n\n');
}

export function list(items: readonly Content[]): Markdown {
  return new Markdown(items.map((item) => `- ${sourceOf(item).replace(/\n(?=.)/g, '\n  ')}`).join('\n'));
}

/** A table, or nothing when there are no rows. */
export function table(headers: readonly Content[], rows: readonly (readonly Content[])[]): Markdown {
  const cell = (content: Content): string =>
    sourceOf(content)
      .replaceAll('\n', '<br>')
      .replace(/\\[^]|\|/g, (found) => (found === '|' ? '\\|' : found));
  const line = (cells: readonly Content[]): string => `| ${cells.map(cell).join(' | ')} |`;
  const rule = `|${' --- |'.repeat(headers.length)}`;
  return new Markdown(rows.length ? [line(headers), rule, ...rows.map(line)].join('\n') : '');
}

/** Content that the reader opens with a click. */
export function fold(summary: string, body: Content): Markdown {
  const title = defuseReferences(oneLine(printable(summary))).replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`);
  return new Markdown(`<details><summary>${title}</summary>\n\n${sourceOf(body)}\n\n</details>`);
}

/** Draws the first few items, and folds the rest. One item is shorter than its fold. */
export function folded<T>(items: readonly T[], draw: (some: readonly T[]) => Markdown, shown = 10): Markdown {
  if (items.length <= shown + 1) return draw(items);
  const rest = items.slice(shown);
  return blocks(draw(items.slice(0, shown)), fold(`${rest.length} more`, draw(rest)));
}

/** A heading over its content, or nothing when there is no content. */
export function section(title: Content, ...parts: Optional<Content>[]): Markdown {
  const body = blocks(...parts);
  return body.source ? blocks(md`### ${title}`, body) : body;
}
