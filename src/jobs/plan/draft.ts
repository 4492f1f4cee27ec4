// Phases 1 to 5 of a new slice. plan.md is drawn again after each, so that a job that is cut short leaves what it had.
import { blocks, code, list, md, section } from '../../markdown/write.ts';
import { prose } from '../../plans/prose.ts';
import { addQuestions } from '../../plans/questions.ts';
import { PLAN } from '../../plans/slice.ts';
import { tagged } from '../../worker/prompt.ts';
import { editPlanFile, PhaseFailed, type Workbench } from '../check-plan/index.ts';
import type { JobResult } from '../job.ts';
import { passGate } from './gate.ts';
import { landscapeForWorkers, nearestSlices } from './landscape.ts';
import type { Planning } from './phase.ts';
import { drawPlanFile, type PlanParts } from './plan-file.ts';
import { checkReadme } from './readme.ts';
import { findingsOf, scout, type Scouting, startingFiles } from './scout.ts';
import { writeSpecs } from './specs.ts';
import { writeStories } from './stories.ts';

/** Gives a result only where the advice is to adopt. */
export async function draftPlan(bench: Workbench, planning: Planning): Promise<JobResult | undefined> {
  const { host } = bench.ports;
  host.progress({ activity: 'Looking for something to adopt, and checking the README' });
  const [scouting, readmeDrift] = await Promise.all([scout(bench, planning), checkReadme(bench)]);
  if (scouting?.approach === 'adopt' && !planning.mustBuild) return adviceToAdopt(bench, scouting);

  const tag = scouting?.tag ?? bench.slice.name;
  const landscape = nearestSlices(bench, planning, [tag]);
  bench.background.push(landscapeForWorkers(landscape), findingsOf(scouting));
  const evidence = [...bench.background, await startingFiles(bench, scouting, planning.mustBuild)];

  host.progress({ activity: 'Finding the core value' });
  const gate = await passGate(bench, evidence);
  if (!gate.ok) throw new PhaseFailed(`The gate was not written: ${gate.detail}.`);
  const parts: PlanParts = { scouting, readmeDrift, landscape, gate: gate.answer };
  const draw = (): string[] => {
    editPlanFile(bench, () => drawPlanFile(planning.templates.plan, parts));
    return [...evidence, tagged('plan_so_far', bench.files.get(PLAN))];
  };
  bench.description = `[${tag}] ${gate.answer.title}`;

  host.progress({ activity: 'Writing the stories' });
  const stories = await writeStories(bench, draw(), planning.templates);
  if (!stories.ok) throw new PhaseFailed(`The stories were not written: ${stories.detail}.`);
  parts.stories = stories.answer.stories;

  host.progress({ activity: 'Writing the contract and the specs' });
  const specs = await writeSpecs(bench, draw(), planning.templates);
  if (!specs.ok) throw new PhaseFailed(`The specs were not written: ${specs.detail}.`);
  parts.specs = specs.answer;
  draw();
  editPlanFile(bench, (text) => addQuestions(text, specs.answer.questions));
  return undefined;
}

function adviceToAdopt({ ports, slice }: Workbench, { reason, candidates }: Scouting): JobResult {
  const file = ports.host.kind === 'terminal' ? ['--file', 'REQUEST'] : [];
  return {
    status: 'partial',
    stopReason: 'adopt',
    report: {
      headline: 'adopt what exists, and build nothing',
      body: blocks(prose(reason), section('What to adopt', list(candidates.map(prose))), 'No plan was written.'),
      next: md`To plan it all the same, ask for ${code(ports.host.command('plan', slice.name, ...file, '--build'))}.`,
    },
    fields: { slice: slice.name, approach: 'adopt', candidates },
  };
}
