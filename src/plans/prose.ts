// Text from a model or a person, on its way into a plan or a report.
import { code, join, Markdown } from '../markdown/write.ts';
import { oneLine } from '../text/cut.ts';

/** One line in which inline code is the only markup. */
export function prose(text: string): Markdown {
  // The spaces are set apart because escaping trims them.
  const parts = oneLine(text).split(/( ?)`([^`]+)`( ?)/);
  const shown = parts.map(
    (part, i) => [part, new Markdown(part), i % 4 === 2 && code(part), new Markdown(part)][i % 4],
  );
  return join(shown, '');
}

/** Markdown as a file. Nobody is pinged from a file, and an invisible mark would spoil a name like `@acme/auth`. */
export function asFile(markdown: Markdown): string {
  return `${markdown.source.replaceAll('\u2060', '')}\n`;
}
