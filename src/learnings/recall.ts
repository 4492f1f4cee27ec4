import { code, join, type Markdown, md } from '../markdown/write.ts';
import type { Draft } from '../repo/draft.ts';
import { clip, oneLine } from '../text/cut.ts';
import { tagged, taggedFile } from '../worker/prompt.ts';
import { fieldText, isCriticalPatterns, isStale, type Learning, titleOf } from './learning.ts';
import { search } from './search/search.ts';
import { readStore, type StorePorts } from './store.ts';

/** What a job's workers get from the store. */
export interface Learnings {
  /** The critical-patterns file, tagged, for a task's `shared` text. Empty when there is none. */
  critical: string;
  /** The best matches in short, tagged, for a prompt. Empty when nothing matches. */
  recall(query: string): string;
  /** Names the learnings that workers were given, for a report's notes. */
  note(): Markdown | undefined;
}

const LONGEST_CRITICAL = 12_000;
const LONGEST_EXCERPT = 500;
/** A match far weaker than the best shares only a chance word with the query. */
const WEAKEST_SHARE = 0.4;
/** The headings worth quoting, for bugs and for knowledge. */
const GIST = [/problem|context/i, /solution|guidance|\bfix/i, /prevention|when to apply/i];

export async function openLearnings(draft: Draft, ports: StorePorts): Promise<Learnings> {
  const store = await readStore(draft, ports);
  const critical = store.filter(({ path }) => isCriticalPatterns(path));
  const others = store.filter(({ path }) => !isCriticalPatterns(path));
  const used = new Set(critical.map(({ path }) => path));
  return {
    critical: critical
      .map(({ path, body }) => taggedFile(path, body, LONGEST_CRITICAL, 'critical_patterns'))
      .join('\n'),
    recall(query) {
      const matches = others.length > 0 ? search(others, query).slice(0, ports.config.learnings.recall) : [];
      const strong = matches.filter(({ score }) => score >= WEAKEST_SHARE * matches[0]!.score);
      for (const { learning } of strong) used.add(learning.path);
      const about = 'Problems solved here before, found by keyword. Use those that apply.';
      return tagged('learnings', strong.map(({ learning }) => inShort(learning)).join('\n\n'), { about });
    },
    note: () => (used.size > 0 ? md`Learnings used: ${join([...used].map(code))}.` : undefined),
  };
}

/** A learning in about 1,500 characters. */
export function inShort(learning: Learning): string {
  const sections = learning.body
    .replace(/\r\n?/g, '\n')
    .split(/^(?=## )/m)
    .filter((text) => text.startsWith('## '));
  const gist = GIST.flatMap((heading) => sections.find((text) => heading.test(text.split('\n', 1)[0]!)) ?? []);
  const excerpts = [...new Set(gist)].map((text) => text.slice(3).replace(/\s*\n/, ': '));
  const lines = [
    titleOf(learning),
    isStale(learning) && `Stale, so check it against the code. ${fieldText(learning, 'stale_reason')}`,
    ...(excerpts.length > 0 ? excerpts : [learning.body]),
  ];
  const text = lines.flatMap((line) => (line ? clip(oneLine(line), LONGEST_EXCERPT) : [])).join('\n');
  return tagged('learning', text, { path: learning.path });
}
