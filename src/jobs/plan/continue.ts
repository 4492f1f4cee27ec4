import * as z from 'zod';
import { byName } from '../../plans/names.ts';
import { addQuestions, questionFaults, questionsShape } from '../../plans/questions.ts';
import { readSlice } from '../../plans/slice.ts';
import { tagged } from '../../worker/prompt.ts';
import { editPlanFile, PhaseFailed, revise, type Workbench } from '../check-plan/index.ts';
import { landscapeForWorkers, nearestSlices } from './landscape.ts';
import type { Planning } from './phase.ts';
import system from './prompts/continue.md';

/** Phases 2 to 5 for a slice that exists: one worker adds what is missing, and writes nothing anew. */
export async function continuePlan(bench: Workbench, planning: Planning): Promise<undefined> {
  const { name } = bench.slice;
  bench.ports.host.progress({ activity: `Continuing ${name}` });
  const tags = byName(planning.index)(name)?.tags ?? [];
  bench.background.push(landscapeForWorkers(nearestSlices(bench, planning, [...tags, name])));
  const title = readSlice(bench.files).passages.find(({ kind }) => kind === 'heading')?.text;
  bench.description = `[${name}] ${title ?? name}`;

  const { specs, stories } = planning.templates;
  const result = await revise(bench, {
    role: 'planner',
    system,
    prompt: [specs, tagged('standard_stories', stories), 'Continue this plan.'].join('\n\n'),
    answer: z.object({
      added: z.array(z.string()).describe('What you added or changed, a line each. Empty if nothing was lacking.'),
      questions: questionsShape,
    }),
    check: ({ questions }) => questionFaults(questions),
  });
  if (!result.ok) throw new PhaseFailed(`The plan was not continued: ${result.detail}.`);
  editPlanFile(bench, (text) => addQuestions(text, result.answer.questions));
  bench.notes.push('The slice existed, so it was continued.', ...result.answer.added);
}
