import type { Passage } from './passages.ts';

const HEADINGS = [
  /\b(?:depend(?:s|enc)|consumed|consumes|borrowed|reused|unchanged|see also|other slices?|upstream|third-party|out of scope|non-goals)/i,
  /^[\d. ]*(?:uses|used|existing|external|related|deferred)(?: (?:endpoints?|apis?|routes?|entities|error codes|errors|slices|contracts|stories|work|(?:from|by|to) .*))?:?$/i,
  /\((?:external|deferred)\b|[A-Z]{3}\W+\(existing\b/,
];
const LINE =
  /\b(?:(?:defined|owned|provided|specified|documented) (?:in|by) (?!this|the table|backend|plan|schema)|(?:from|in|of|see|belongs to) (?:the )?(?!this|the )\S+ slice|another slice|not part of this)|\((?:existing|unchanged|external)\b/i;

/** Whether the plan only refers here to what is defined elsewhere. The words of a path say nothing of that. */
export function isBorrowed({ context, text }: Passage): boolean {
  const headings = context.map((heading) => heading.replace(/(?<![\w])\/\S+/g, ''));
  return headings.some((heading) => HEADINGS.some((pattern) => pattern.test(heading))) || LINE.test(text);
}
