import * as z from 'zod';
import type { WorkerResult } from '../../worker/task.ts';
import type { Workbench } from '../check-plan/index.ts';
import { runPhase } from './phase.ts';
import system from './prompts/gate.md';

const text = z.string().trim().min(1);

const answer = z.object({
  title: text
    .max(100)
    .describe('What users will be able to do, in a few words. It heads the plan and describes it in the index.'),
  value: text.describe('The problem, who has it and why it matters now, in two or three sentences.'),
  actor: text.describe('The one primary actor.'),
  outcome: text.describe('The one outcome that this actor can see.'),
  minimum: text.describe('The minimum winning slice: the least that delivers the outcome from end to end.'),
  nonGoals: z.array(text).min(1).describe('What a reader might expect and will not get.'),
  debtAvoided: text.describe('The shortcut or the premature structure that this slice stays clear of.'),
});

export type Gate = z.output<typeof answer>;

export function passGate(bench: Workbench, evidence: readonly string[]): Promise<WorkerResult<Gate>> {
  return runPhase(bench, { role: 'gatekeeper', system, evidence, answer });
}
