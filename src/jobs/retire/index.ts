// retire: sorts a built slice's stories from evidence, writes COMPLETED.md and archives the plan, in one commit.
import { InputError } from '../../errors.ts';
import { md } from '../../markdown/write.ts';
import { findSlice, requireSlice } from '../../plans/find.ts';
import { AUDIT_REPORT, day, type SlicePlan, spelt } from '../../plans/layout.ts';
import { readSlice, readSliceFiles } from '../../plans/slice.ts';
import { namesStory, type Story } from '../../plans/slice/stories.ts';
import { checkPlansWritable, openPlans, updatePlans } from '../../plans/store.ts';
import { readText, sameTexts } from '../../plans/text-files.ts';
import { loadWorkGraph } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { retireOneSession } from '../retire-session/index.ts';
import { deferredElsewhere } from './deferred.ts';
import { askHistorian, type Dossier } from './historian.ts';
import { needsDiscussion, nothingToDo, notRetired, retired } from './results.ts';
import { pathsToArchive, shelve } from './shelve.ts';
import { sortStory, type State } from './sort.ts';

export async function run({ words, options, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const plans = await openPlans(ports);
  const clues = { name: words.join(' '), subject, branch: ports.host.start.branch };
  const merged = subject?.pullRequest?.merged ?? false;
  // Anyone may name a branch slice/something, and its merge should not end in an error.
  const mayBeUnasked = merged && words.length === 0;
  const slice = await (mayBeUnasked ? findSlice(plans, clues) : requireSlice(plans, clues));
  if (!slice) return nothingToDo('this pull request has no plan to retire');
  const { name } = slice;
  if (slice.retired) return nothingToDo(md`${name} is already retired`);
  if (slice.kind === 'session') return retireOneSession(ports, name, { merged });
  if (slice.stage === 'draft') {
    if (mayBeUnasked) return nothingToDo(md`${name} is still a draft, so it stays`);
    throw new InputError(`${name} is still a draft. Release it first with ${ports.host.command('accept', name)}.`);
  }

  const dossier = await gather(plans, slice);
  const decided = decisionsIn(options, dossier.stories);
  await checkPlansWritable(ports);
  ports.host.progress({ activity: `Finding out what ${name} delivered` });
  const account = await askHistorian(ports, plans, dossier);
  if ('failure' in account)
    return notRetired(ports, name, 'worker-failed', `The worker gave no answer: ${account.failure}.`);

  const stories = dossier.stories.map((story) =>
    sortStory(story, account.claims.get(story), dossier, decided.get(story)),
  );
  const open = stories.filter(({ state }) => state === 'needs_discussion');
  if (open.length > 0) return needsDiscussion(ports, name, stories, open);

  const { value: shelved } = await updatePlans(ports, `Retire ${name}`, async (latest) => {
    const isAsRead = await sameTexts(plans, latest, pathsToArchive(plans, slice));
    return isAsRead ? shelve(latest, dossier, account, stories, day(ports.now())) : undefined;
  });
  if (shelved) return retired(ports, name, stories, shelved);
  const now = await findSlice(await openPlans(ports), { name });
  if (now?.retired) return nothingToDo(md`${name} is already retired`);
  return notRetired(ports, name, 'plan-changed', 'Its plan, work graph or audit report changed in the meantime.');
}

async function gather(plans: Draft, slice: SlicePlan): Promise<Dossier> {
  const files = await readSliceFiles(plans, slice.folder);
  const { stories } = readSlice(files);
  if (stories.length === 0) {
    throw new InputError(`${slice.path} has no stories to sort. Head each one with its id, as in "US-1: Pay a bill".`);
  }
  return {
    slice,
    files,
    stories,
    nodes: (await loadWorkGraph(plans, slice)) ?? [],
    audit: (await readText(plans, spelt(plans, `${slice.folder}/${AUDIT_REPORT}`))) ?? '',
    deferred: await deferredElsewhere(plans, slice),
  };
}

function decisionsIn(options: JobRequest['options'], stories: readonly Story[]): Map<Story, State> {
  const decided = new Map<Story, State>();
  for (const [option, state] of [
    ['complete', 'complete'],
    ['defer', 'deferred'],
  ] as const) {
    for (const id of [options[option] ?? []].flat().map(String)) {
      const named = stories.filter((story) => namesStory(id.toUpperCase(), story) || id === story.id);
      if (named.length === 0) {
        throw new InputError(
          `--${option} ${id} names no story. Use one of ${stories.map((one) => one.id).join(', ')}.`,
        );
      }
      if (named.some((story) => (decided.get(story) ?? state) !== state)) {
        throw new InputError(`${id} is given as both complete and deferred. Keep one.`);
      }
      for (const story of named) decided.set(story, state);
    }
  }
  return decided;
}
