import { applyEdits } from '../../markdown/lines.ts';
import { nodesOf, parse, spanOf } from '../../markdown/read.ts';
import { oneLine } from '../../text/cut.ts';
import { printable } from '../../text/defuse.ts';

/** Keeps a leading `---` from being read as front matter. */
const OPENING = '# .\n\n';
/** Ends up inside any code block that was left open. */
const PROBE = '\n\n# .';

/** A worker's Markdown, made unable to leave its section: HTML shows as text, headings rank lower, fences are closed. */
export function contained(markdown: string): string {
  const text = OPENING + printable(markdown).trim();
  const root = parse(text + PROBE);

  const escapes = nodesOf(root, 'html').map((node) => {
    const start = text.indexOf('<', spanOf(node).start);
    return { start, end: start + 1, text: '&lt;' };
  });
  // What was inside a block of HTML is now Markdown, and may hold more.
  if (escapes.length > 0) return contained(applyEdits(text, escapes).slice(OPENING.length));

  const lowered = root.children.slice(1, -1).flatMap((node) => {
    if (node.type !== 'heading' || node.depth > 2) return [];
    const { start, end } = spanOf(node);
    return [{ start, end, text: `### ${oneLine(text.slice(start, end).replace(/^#+\s|\n *[=-]+\s*$/g, ''))}` }];
  });
  const last = root.children.at(-1)!;
  const closing = last.type === 'code' ? `\n${/`+|~+/.exec(text.slice(spanOf(last).start))![0]}` : '';
  return applyEdits(text, lowered).slice(OPENING.length) + closing;
}
