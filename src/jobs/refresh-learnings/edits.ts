// An update changes references and nothing else, so its edits are short and code applies them.
import { frontMatterProblems } from '../../learnings/check.ts';
import type { KnownPaths } from '../../learnings/known-paths.ts';
import type { Learning } from '../../learnings/learning.ts';
import { deadReferences, describeDead } from '../../learnings/references.ts';

interface Rename {
  old: string;
  new: string;
}

export const LONGEST_EDIT = 300;

/** Matches a text where it is not part of a longer name or path: `src/a.ts` is not in `lib/src/a.tsx`. */
function wholeName(text: string): string {
  const escaped = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const before = text.includes('/') ? '(?<![\\w-]|\\w/)' : '(?<![\\w-])';
  return `${/^\w/.test(text) ? before : ''}${escaped}${/\w$/.test(text) ? '(?![\\w-])' : ''}`;
}

/** In one pass, so that no edit changes what another wrote. */
export function applyRenames(text: string, edits: readonly Rename[]): string {
  const longestFirst = edits.map(({ old }) => old).sort((a, b) => b.length - a.length);
  const pattern = new RegExp(longestFirst.map(wholeName).join('|'), 'g');
  return text.replace(pattern, (found) => edits.find(({ old }) => old === found)?.new ?? found);
}

export function editFaults(learning: Learning, edits: readonly Rename[], known: KnownPaths): string[] {
  if (edits.length === 0) return ['update needs edits. If nothing has moved, answer keep.'];
  const idle = edits.filter((edit) => applyRenames(learning.text, [edit]) === learning.text);
  if (idle.length > 0)
    return idle.map(({ old }) => `The edit of ${JSON.stringify(old)} changes nothing. Copy the whole path or name.`);
  if (edits.some((edit) => /[\r\n]/.test(edit.old + edit.new))) return ['An edit stays within one line.'];

  const edited = { path: learning.path, text: applyRenames(learning.text, edits) };
  const wasDead = new Set(deadReferences(learning, known).map(({ target }) => target));
  const newlyDead = deadReferences(edited, known).filter(({ target }) => !wasDead.has(target));
  const breaksFrontMatter = frontMatterProblems(edited).length > frontMatterProblems(learning).length;
  return [
    ...newlyDead.map((dead) => describeDead(dead, known)),
    ...(breaksFrontMatter ? ['The edits break the front matter.'] : []),
  ];
}
