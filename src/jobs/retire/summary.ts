// Writes a slice's COMPLETED.md.
import { parse, spanOf } from '../../markdown/read.ts';
import { blocks, type Content, list, Markdown, md } from '../../markdown/write.ts';
import { DELIVERED, deliveredSpan, newCompleted, type StoryCounts } from '../../plans/completed.ts';
import { relativeLink } from '../../plans/indexes.ts';
import { ARCHIVE, COMPLETED, type SlicePlan } from '../../plans/layout.ts';
import { byName } from '../../plans/names.ts';
import { clip, oneLine } from '../../text/cut.ts';
import type { Account } from './historian.ts';
import type { SortedStory, State } from './sort.ts';

const MOST_LINES = 100;
const LONGEST_LINE = 400;
/** Decisions, gotchas and related slices each get no more, so that they never crowd out the stories. */
const MOST_REMARKS = 8;

interface Summary {
  slice: SlicePlan;
  date: string;
  stories: readonly SortedStory[];
  account: Account;
  others: readonly SlicePlan[];
  /** The COMPLETED.md that session plans, or an earlier slice of this name, have left. */
  earlier: string;
}

export function writeSummary({ slice, date, stories, account, others, earlier }: Summary): {
  text: string;
  counts: StoryCounts;
} {
  const short = (text: string): string => clip(text, LONGEST_LINE);
  const linesOf = (state: State): Content[] =>
    stories.filter((story) => story.state === state).map(({ id, summary }) => md`${short(summary)} (${id})`);
  const otherNamed = byName(others);
  const related = account.related.flatMap(({ slice: name, how }) => {
    const other = otherNamed(name);
    if (!other) return [];
    const path = other.retired ? `${other.folder}/${COMPLETED}` : other.folder;
    return md`${relativeLink(other.name, slice.folder, path)}: ${short(how)}`;
  });

  const [delivered, deferred] = [[...linesOf('complete'), ...deliveredIn(earlier)], linesOf('deferred')];
  const counts = { complete: delivered.length, deferred: deferred.length };
  const parts: [string, Content[]][] = [
    [DELIVERED, delivered],
    ['Deferred', deferred],
    ['Key Decisions', account.decisions.slice(0, MOST_REMARKS).map(short)],
    ['Gotchas', account.gotchas.slice(0, MOST_REMARKS).map(short)],
    ['Related Slices', related.slice(0, MOST_REMARKS)],
  ];
  const archive = relativeLink('the archive', slice.folder, `${slice.folder}/${ARCHIVE}`);
  const draw = (most: number): string => {
    const fitted = (items: Content[]): Content[] =>
      items.length <= most
        ? items
        : [...items.slice(0, most - 1), md`${items.length - most + 1} more are in ${archive}.`];
    const body = parts.map(([title, items]) =>
      blocks(md`## ${title}`, items.length > 0 ? list(fitted(items)) : 'None.'),
    );
    return newCompleted(slice.name, counts, blocks(...body).source, { completed: date });
  };
  let most = MOST_LINES;
  while (draw(most).split('\n').length > MOST_LINES) most -= 1;
  return { text: draw(most), counts };
}

function deliveredIn(completed: string): Markdown[] {
  const { start = 0, end = 0 } = deliveredSpan(completed) ?? {};
  const body = completed.slice(start, end);
  return parse(body)
    .children.flatMap((block) => (block.type === 'list' ? block.children.map(spanOf) : []))
    .map((item) => new Markdown(oneLine(body.slice(item.start, item.end)).replace(/^\S+ ?/, '')));
}
