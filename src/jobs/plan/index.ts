import { InputError } from '../../errors.ts';
import type { Subject } from '../../hosts/host.ts';
import { findSlice } from '../../plans/find.ts';
import { readIndex } from '../../plans/indexes.ts';
import { isRollUp, listSlices } from '../../plans/layout.ts';
import { byName, safeName } from '../../plans/names.ts';
import { recordedIssue } from '../../plans/recorded.ts';
import { openingWords, requestText } from '../../plans/request.ts';
import { openPlans } from '../../plans/store.ts';
import { readText } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import { tagged } from '../../worker/prompt.ts';
import { finish, openWorkbench, overview, type Workbench } from '../check-plan/index.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { continuePlan } from './continue.ts';
import { draftPlan } from './draft.ts';
import { review } from './review.ts';
import { readTemplates } from './templates.ts';

export async function run({ words, options, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const request = requestText(subject, options.file);
  const plans = await openPlans(ports);
  const bench = await openWorkbench(ports, plans, await sliceFor(plans, words.join(' '), subject, request));
  const isNew = bench.files.size === 0;
  if (isNew && !request) {
    throw new InputError(
      `There is no slice ${bench.slice.name} to continue, and no request. Give one with --file, or ask on an issue.`,
    );
  }
  const [index, templates] = await Promise.all([readIndex(plans, 'slices'), readTemplates(bench)]);
  const planning = { request, index, templates, mustBuild: options.build === true };
  bench.issue = subject?.number;
  bench.protectsPeople = true;
  bench.background.push(tagged('request', request), bench.briefing.learnings.recall(request || bench.slice.name));

  return finish(bench, {
    verb: 'Plan',
    async phases() {
      const ending = await (isNew ? draftPlan(bench, planning) : continuePlan(bench, planning));
      if (!ending) await review(bench);
      return ending;
    },
    summary: () => overview(bench.files),
  });
}

/** The slice that is named or that records the issue, or else a new draft. */
async function sliceFor(
  plans: Draft,
  given: string,
  subject: Subject | undefined,
  request: string,
): Promise<Workbench['slice']> {
  const found = await findSlice(plans, { name: given, subject, kind: 'slice' });
  if (found) return isRollUp(plans, found) ? newDraft(found.name) : found;
  if (!given.trim() && !request)
    throw new InputError('Name the slice and give its request, as in: plan NAME --file request.md');

  let name = safeName(given.trim() || openingWords(request));
  const namesake = byName(listSlices(plans))(name);
  if (namesake) {
    if (isRollUp(plans, namesake)) return newDraft(namesake.name);
    // Two issues may share a title.
    const isAnothers = subject && (namesake.retired || recordedIssue((await readText(plans, namesake.path)) ?? ''));
    if (!isAnothers) return namesake;
    name = `${name}-${subject.number}`;
  }
  return newDraft(name);
}

function newDraft(name: string): Workbench['slice'] {
  return { name, folder: `draft/${name}` };
}
