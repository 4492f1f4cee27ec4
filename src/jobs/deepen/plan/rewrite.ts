import { applyEdits, type Edit, lineEnd } from '../../../markdown/lines.ts';
import { printable } from '../../../text/defuse.ts';
import { wordingOf } from '../../../text/wording.ts';
import type { Files, PlanSection } from './sections.ts';

/** A new body for one section. Its heading is never the writer's to change. */
export interface Rewrite {
  section: PlanSection;
  text: string;
  why: string;
}

export function applyRewrites(files: Files, rewrites: readonly Rewrite[]): Files {
  return new Map(
    [...files].map(([path, text]) => {
      const edits = rewrites.filter(({ section }) => section.path === path).map((rewrite) => editOf(rewrite, text));
      return [path, applyEdits(text, edits)];
    }),
  );
}

function editOf({ section, text: given }: Rewrite, file: string): Edit {
  const { body, end, depth, heading } = section;
  const eol = lineEnd(file);
  const withoutHeading = printable(given).replace(/^\s*#{1,6} (.*)\n?/, (line, words: string) =>
    wordingOf(words) === wordingOf(heading) ? '' : line,
  );
  const text = withoutHeading.replace(/^\s*\n/, '').trimEnd();
  const usualGap = depth > 0 ? eol + eol : '';
  const before = (body.trim() && /^\s*[\r\n]/.exec(body)?.[0]) || usualGap;
  // Without a blank line, the next heading could be read as part of the new text.
  const after = end < file.length ? eol + eol : eol;
  return { start: end - body.length, end, text: (text && before + text.replaceAll('\n', eol)) + after };
}

/** The same rewrites for a plan that has since been edited, or nothing if one of their sections was. */
export function carryOver(
  rewrites: readonly Rewrite[],
  before: readonly PlanSection[],
  now: readonly PlanSection[],
): Rewrite[] | undefined {
  const carried = rewrites.flatMap((rewrite) => {
    const { path, text } = rewrite.section;
    const isTwin = (other: PlanSection): boolean => other.path === path && other.text.trimEnd() === text.trimEnd();
    const [twinsBefore, twinsNow] = [before.filter(isTwin), now.filter(isTwin)];
    if (twinsBefore.length !== twinsNow.length) return [];
    return { ...rewrite, section: twinsNow[twinsBefore.indexOf(rewrite.section)]! };
  });
  return carried.length === rewrites.length ? carried : undefined;
}
