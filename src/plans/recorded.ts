// What a plan records about itself, in its front matter or, as people write it, in a line such as `**Issue:** #12`.
import { locateFrontMatter } from '../markdown/front-matter.ts';

/** The opening of a file, where such lines stand. */
const OPENING = /^[^]*?(?=^## |$(?![^]))/m;

/** Read line by line, since YAML takes `issue: #12` for a comment. */
function recorded(text: string, key: string): string {
  const line = new RegExp(`^(?:[-*>] )?[*_"']*${key}[*_"']*[ \\t]*:[*_]*(.*)`, 'im');
  return line.exec(locateFrontMatter(text)?.yaml ?? '')?.[1] ?? line.exec(OPENING.exec(text)?.[0] ?? '')?.[1] ?? '';
}

/** From `12`, `#12`, a link or an issue's address. */
export function recordedIssue(text: string): number | undefined {
  const [, digits] =
    /^\s*["'[]?(?:#|GH-|https?:\S+\/(?:issues|pull)\/)?(\d{1,9})\b/i.exec(recorded(text, 'issue')) ?? [];
  return Number(digits) || undefined;
}

/** From `96` or `96/100`. */
export function recordedScore(text: string): number | undefined {
  const [, digits] = /^\s*["']?(\d{1,3}(?:\.\d+)?)\b/.exec(recorded(text, '(?:quality )?score')) ?? [];
  return digits === undefined ? undefined : Number(digits);
}
