import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { blocks, list, md, section } from '../../markdown/write.ts';
import { prose } from '../../plans/prose.ts';
import { addQuestions, questionFaults, questionsShape, readQuestions, recordAnswer } from '../../plans/questions.ts';
import { requestText } from '../../plans/request.ts';
import { PLAN } from '../../plans/slice.ts';
import { openPlans } from '../../plans/store.ts';
import { tagged } from '../../worker/prompt.ts';
import {
  editPlanFile,
  finish,
  openWorkbench,
  overview,
  PhaseFailed,
  revise,
  type Workbench,
} from '../check-plan/index.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { type Answers, readAnswers } from './answers.ts';
import system from './prompts/reviser.md';
import { sliceAndWords } from './which-slice.ts';

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const plans = await openPlans(ports);
  const { slice, words } = await sliceAndWords(plans, request, ports.host.start.branch);
  const text = requestText(undefined, words.join(' '));
  if (!text) throw new InputError('Give the answers, as in 1b 3a, or say in your own words what should change.');
  const bench = await openWorkbench(ports, plans, slice);
  const answers = readAnswers(text, readQuestions(bench.files.get(PLAN) ?? ''));
  if (answers.choices.length === 0 && !answers.remarks) {
    const report = { headline: md`${slice.name} already follows these answers` };
    return { status: 'success', stopReason: 'unchanged', report, fields: { slice: slice.name, commit: null } };
  }

  let changes: string[] = [];
  return finish(bench, {
    verb: 'Revise',
    async phases() {
      changes = await applyAnswers(bench, answers);
      return undefined;
    },
    summary: () => blocks(section('Changes', list(changes.map(prose))), overview(bench.files)),
  });
}

/** Revises the plan and records the answers in it. Gives what changed. */
async function applyAnswers(bench: Workbench, { choices, remarks }: Answers): Promise<string[]> {
  bench.ports.host.progress({ activity: 'Revising the plan' });
  const chosen = choices.map(
    ({ question, answer }) => `Question ${question.number}: ${question.text}\nAnswer: ${answer}`,
  );
  const said = [...chosen, remarks].join('\n\n');
  // The assessor and the fixer hear the answers too, so that neither undoes them.
  bench.background.push(tagged('answers_from_the_owner', said), bench.briefing.learnings.recall(said));

  const result = await revise(bench, {
    role: 'reviser',
    system,
    prompt: 'Revise the plan to follow the answers.',
    answer: z.object({
      revised: z.array(z.string()).describe('What you changed, a line each.'),
      settled: z
        .array(z.object({ number: z.int(), answer: z.string().min(1) }))
        .describe("The questions that the owner's own words settle, besides those answered by letter."),
      questions: questionsShape,
    }),
    check: ({ questions }) => questionFaults(questions),
  });
  if (!result.ok) throw new PhaseFailed(`The plan was not revised: ${result.detail}.`);

  const { revised, settled, questions } = result.answer;
  const byLetter = choices.map(({ question, answer }) => ({ number: question.number, answer }));
  for (const one of [...(remarks ? settled : []), ...byLetter]) {
    editPlanFile(bench, (plan) => recordAnswer(plan, one.number, one.answer));
  }
  editPlanFile(bench, (plan) => addQuestions(plan, questions));
  return revised;
}
