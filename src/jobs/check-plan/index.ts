import { blocks, code, md } from '../../markdown/write.ts';
import { requireSlice } from '../../plans/find.ts';
import { lintSlice } from '../../plans/lint.ts';
import { readSliceFiles } from '../../plans/slice.ts';
import { openPlans } from '../../plans/store.ts';
import type { Draft } from '../../repo/draft.ts';
import { count } from '../../text/words.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { finish } from './finish.ts';
import { driftSection, problemsSection } from './report.ts';
import { driftOf, openWorkbench, refuseRetired, siblingsOf, type SliceName } from './workbench.ts';

export { type Briefing, openBriefing } from './briefing.ts';
export { finish, PhaseFailed } from './finish.ts';
export { default as planStandard } from './prompts/standard.md';
export { overview } from './report.ts';
export { revise } from './revise.ts';
export { editPlanFile, openWorkbench, type Workbench } from './workbench.ts';

export async function run({ words, options, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const plans = await openPlans(ports);
  const slice = await requireSlice(plans, {
    name: words.join(' '),
    subject,
    branch: ports.host.start.branch,
    kind: 'slice',
  });
  if (options.offline) return lintOnly(ports, plans, slice);
  const bench = await openWorkbench(ports, plans, slice);
  return finish(bench, { verb: 'Check', rounds: options['score-only'] ? 1 : undefined });
}

async function lintOnly(ports: Ports, plans: Draft, slice: SliceName): Promise<JobResult> {
  refuseRetired(slice);
  const files = await readSliceFiles(plans, slice.folder);
  const problems = lintSlice(files);
  const drift = driftOf(slice.name, files, await siblingsOf(plans, slice));
  const isClean = problems.length === 0;
  const command = code(ports.host.command('check-plan', slice.name));
  return {
    status: isClean ? 'success' : 'failed',
    stopReason: isClean ? 'lint-clean' : 'lint-problems',
    report: {
      headline: md`${slice.name} has ${isClean ? 'no lint problems' : count(problems.length, 'lint problem')}`,
      body: blocks(problemsSection(ports, slice.folder, problems), driftSection(drift)),
      next: isClean ? md`Score it with ${command}.` : md`Mend these by hand, or with ${command}.`,
    },
    fields: { slice: slice.name, folder: slice.folder, problems, drift },
  };
}
