// The ways that retire can end.
import { blocks, code, type Content, folded, list, type Markdown, md, section, table } from '../../markdown/write.ts';
import { planLink } from '../../plans/store.ts';
import { count } from '../../text/words.ts';
import type { JobResult, Ports } from '../job.ts';
import type { Shelved } from './shelve.ts';
import type { SortedStory } from './sort.ts';

export function nothingToDo(headline: Content): JobResult {
  return { status: 'success', stopReason: 'nothing-to-do', report: { headline } };
}

export function notRetired({ host }: Ports, name: string, stopReason: string, why: string): JobResult {
  const next = md`Nothing was changed. Ask again with ${code(host.command('retire', name))}.`;
  const report = { headline: md`${name} was not retired`, body: md`${why}`, next };
  return { status: 'failed', stopReason, report, fields: { slice: name } };
}

export function needsDiscussion({ host }: Ports, name: string, stories: SortedStory[], open: SortedStory[]): JobResult {
  const settle = (option: string): Markdown => code(host.command('retire', name, option, open[0]!.id));
  const report = {
    headline: md`${name} has ${count(open.length, 'story', 'stories')} to discuss, so nothing was archived`,
    body: storyTable([...open, ...stories.filter((story) => !open.includes(story))]),
    next: md`Build what is missing and ask again, or settle each story with ${settle('--defer')} or ${settle('--complete')}.`,
  };
  return { status: 'partial', stopReason: 'needs-discussion', report, fields: { slice: name, stories, archived: [] } };
}

export function retired(
  ports: Ports,
  name: string,
  stories: SortedStory[],
  { path, archived, resolved }: Shelved,
): JobResult {
  const complete = stories.filter(({ state }) => state === 'complete').length;
  const report = {
    headline: md`${name} is retired, with ${complete} of ${count(stories.length, 'story', 'stories')} complete`,
    body: blocks(
      md`The summary is ${planLink(ports, path, code(path))}, and ${count(archived.length, 'file')} went to the archive.`,
      storyTable(stories),
      section('Resolved in other slices', list(resolved.map(({ slice, text }) => md`${slice}: ${text}`))),
    ),
  };
  const fields = {
    slice: name,
    stories,
    archived,
    resolved: resolved.map(({ slice, text }) => ({ slice, item: text })),
  };
  return { status: 'success', stopReason: 'retired', report, fields };
}

function storyTable(stories: readonly SortedStory[]): Markdown {
  const rows = stories.map(({ id, state, summary, evidence }) => [id, state.replace('_', ' '), summary, evidence]);
  return folded(rows, (some) => table(['Story', 'State', 'Summary', 'Evidence'], some));
}
