// Where the Decision Record stands in a plan. Taking it out gives back exactly the text that it was put into.
import { locateFrontMatter } from '../../../markdown/front-matter.ts';
import { lineEnd } from '../../../markdown/lines.ts';
import type { Markdown } from '../../../markdown/write.ts';
import { type Files, sectionsOf } from './sections.ts';

export const RECORD_MARK = 'slicewright:decision-record';
const OPENING = `<!-- ${RECORD_MARK} -->`;
const CLOSING = new RegExp(String.raw`<!-- /${RECORD_MARK} -->(?:\r\n?|\n){0,2}`);

/** A person's own "Decision Record" has no mark, and is a section like any other. */
export function takeRecord(files: Files): { files: Files; record: string } {
  const [path, text] = [...files][0]!;
  const own = text.includes(OPENING) ? sectionsOf(new Map([[path, text]])) : [];
  const section = own.find(({ body }) => body.trimStart().startsWith(OPENING));
  if (!section) return { files, record: '' };
  const closing = CLOSING.exec(text.slice(section.start));
  const end = closing ? section.start + closing.index + closing[0].length : section.end;
  const rest = text.slice(0, section.start) + text.slice(end);
  return { files: new Map([...files, [path, rest]]), record: text.slice(section.start, end) };
}

/** Puts the record under the title and its introduction, at the rank of the heading that follows. */
export function putRecord(files: Files, record: Markdown): Files {
  const [path, text] = [...files][0]!;
  const [first, second] = sectionsOf(new Map([[path, text]])).filter(({ depth }) => depth > 0);
  const next = first && second && second.depth > first.depth ? second : first;
  const at = next?.start ?? locateFrontMatter(text)?.end ?? 0;
  const heading = `${'#'.repeat(Math.max(2, next?.depth ?? 0))} Decision Record`;
  const whole = [heading, OPENING, record.source, `<!-- /${RECORD_MARK} -->`, ''].join('\n\n');
  return new Map([...files, [path, text.slice(0, at) + whole.replaceAll('\n', lineEnd(text)) + text.slice(at)]]);
}
