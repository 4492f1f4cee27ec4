import { link, md } from '../../markdown/write.ts';
import { clip } from '../../text/cut.ts';

/** GitHub refuses a body of over 65,536 characters. The rest is room for the marker. */
export const LONGEST_BODY = 60_000;
const LONGEST_VERDICT = 1000;
const LONGEST_ENDING = 3000;
const FENCE = /^(\s*(?:- )?)(`{3,}|~{3,})(.*)$/;
const ENDINGS = ['\n\n**Next:** ', '\n\n***\n'];

/**
 * Cuts Markdown to `limit` between two lines, and closes the code fence and the folds that are open there.
 * The verdict on the first line, the next step and the footer are kept. `size` measures a text, in characters by default.
 */
export function fit(
  text: string,
  limit: number,
  wholeUrl: string | undefined,
  size = (part: string) => part.length,
): string {
  if (size(text) <= limit) return text;
  const endings = ENDINGS.map((start) => text.lastIndexOf(start));
  const split = endings.find((at) => at > 0 && text.length - at <= LONGEST_ENDING) ?? text.length;
  const notice = md`**This report is too long to show here.** ${link('The whole report is with the run', wholeUrl)}.`;
  const ending = `\n\n${notice.source}${text.slice(split)}`;

  const [verdict = '', ...lines] = text.slice(0, split).split('\n');
  let kept = clip(verdict, LONGEST_VERDICT);
  let room = limit - size(kept) - size(ending);
  let open: Open = { folds: 0 };
  for (const line of lines) {
    const next = after(open, line);
    room -= size(line) + 1;
    if (room < closing(next).length) break;
    kept += `\n${line}`;
    open = next;
  }
  return kept + closing(open) + ending;
}

interface Open {
  folds: number;
  /** The line that closes the open code fence. */
  fence?: string;
}

function after({ folds, fence }: Open, line: string): Open {
  const [, indent = '', marks, info = ''] = FENCE.exec(line) ?? [];
  if (fence) return marks?.startsWith(fence.trim()) && !info.trim() ? { folds } : { folds, fence };
  if (marks && !info.includes('`')) return { folds, fence: ' '.repeat(indent.length) + marks };
  if (/^\s*(?:- )?<details\b/.test(line)) return { folds: folds + 1 };
  return { folds: /^\s*<\/details>/.test(line) ? Math.max(0, folds - 1) : folds };
}

function closing({ folds, fence }: Open): string {
  return `${fence ? `\n${fence}` : ''}${'\n\n</details>'.repeat(folds)}`;
}
