import * as z from 'zod';
import { questionFaults, questionsShape } from '../../plans/questions.ts';
import { CONTRACT, FLOWS, SCHEMA } from '../../plans/slice.ts';
import type { WorkerResult } from '../../worker/task.ts';
import { planStandard, type Workbench } from '../check-plan/index.ts';
import { runPhase } from './phase.ts';
import system from './prompts/specs.md';
import type { Templates } from './templates.ts';

const text = z.string().trim().min(1);

const answer = z.object({
  shared: text.describe('All of shared.md.'),
  backend: text.describe('All of backend.md.'),
  schema: text.describe('All of schema.mmd.'),
  frontend: text.describe('All of frontend.md.'),
  flows: text.describe('All of flows.md.'),
  decisions: z
    .array(z.object({ decision: text, rejected: text.describe('The alternatives that you weighed.'), why: text }))
    .min(1)
    .describe('The choices that shape the slice.'),
  outOfScope: z.array(text).describe("What you left out while specifying, besides the gate's non-goals."),
  proposals: z
    .array(text)
    .describe('Where the house rules name packages: each gap in one, what it should add, and what waits on it.'),
  questions: questionsShape,
});

export type Specs = z.output<typeof answer>;

/** Puts five files on the workbench. What the lint finds in them goes to the next worker, which can edit in place. */
export async function writeSpecs(
  bench: Workbench,
  evidence: readonly string[],
  templates: Templates,
): Promise<WorkerResult<Specs>> {
  const result = await runPhase(bench, {
    role: 'spec writer',
    system: `${system}\n${planStandard}`,
    evidence: [...evidence, templates.specs],
    answer,
    check: ({ questions }) => questionFaults(questions),
  });
  if (!result.ok) return result;
  const { shared, backend, frontend, flows, schema } = result.answer;
  const diagram = schema.replace(/^```\w*\n([^]*)\n```$/, '$1');
  const written = {
    [CONTRACT]: shared,
    'backend.md': backend,
    'frontend.md': frontend,
    [FLOWS]: flows,
    [SCHEMA]: diagram,
  };
  bench.files = new Map([
    ...bench.files,
    ...Object.entries(written).map(([name, body]) => [name, `${body}\n`] as const),
  ]);
  return result;
}
