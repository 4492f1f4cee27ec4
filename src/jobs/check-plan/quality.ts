import * as z from 'zod';
import { md } from '../../markdown/write.ts';
import { lintSlice } from '../../plans/lint.ts';
import { digestOf } from '../../plans/score.ts';
import type { SliceFiles } from '../../plans/slice.ts';
import { tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import assessor from './prompts/assessor.md';
import fixer from './prompts/fixer.md';
import standard from './prompts/standard.md';
import { planEvidence, revise } from './revise.ts';
import { type Assessment, FULL_SCORE, type Issue, issueShape, scorePlan } from './score.ts';
import type { Workbench } from './workbench.ts';

/** Assesses and fixes until the score is full or the rounds are used. However it ends, the best version is left. */
export async function improve(bench: Workbench, rounds: number): Promise<void> {
  let best: { files: SliceFiles; assessment: Assessment } | undefined;
  try {
    for (let round = 1; round <= rounds; round += 1) {
      bench.ports.host.progress({ activity: `Assessing the plan, round ${round}` });
      const assessment = await assess(bench);
      if (!assessment) return;
      if (assessment.score >= (best?.assessment.score ?? 0)) best = { files: bench.files, assessment };
      if (assessment.score === FULL_SCORE || round === rounds) return;

      bench.ports.host.progress({ activity: `Fixing the plan, which scores ${assessment.score}` });
      if (!(await fix(bench, assessment.issues))) return;
    }
  } finally {
    Object.assign(bench, best);
  }
}

/** Scores the files as they are. An assessor that fails gives no score. */
export async function assess(bench: Workbench): Promise<Assessment | undefined> {
  const { ports, briefing, files } = bench;
  const result = await ports.workers.run({
    role: 'assessor',
    system: `${assessor}\n${standard}`,
    shared: briefing.shared,
    prompt: `${planEvidence(bench, lintSlice(files))}\n\nAssess this plan.`,
    tools: readTools(briefing.code, ports.scope),
    answer: z.object({ issues: z.array(issueShape).describe('Empty when the plan is ready to build from.') }),
  });
  if (!result.ok) {
    bench.notes.push(md`The assessor gave no answer: ${result.detail}.`);
    return undefined;
  }
  bench.assessment = scorePlan(files, result.answer.issues);
  bench.scores.push(bench.assessment.score);
  return bench.assessment;
}

/** Whether the plan changed. Assessing the same text again would only be a second throw of the dice. */
async function fix(bench: Workbench, issues: readonly Issue[]): Promise<boolean> {
  const before = digestOf(bench.files);
  const lines = issues.map(
    ({ severity, file, place, problem, fix }) => `- ${severity}, ${file}, ${place}: ${problem} Fix: ${fix}`,
  );
  const result = await revise(bench, {
    role: 'plan fixer',
    system: fixer,
    prompt: `${tagged('issues', lines.join('\n'))}\n\nFix the plan.`.trim(),
    answer: z.object({ declined: z.array(z.string()).describe('Each issue that you left, and why. Usually empty.') }),
  });
  if (!result.ok) bench.notes.push(md`The plan's fixer gave no answer: ${result.detail}.`);
  else bench.notes.push(...result.answer.declined.map((why) => md`Left unfixed: ${why}`));
  return digestOf(bench.files) !== before;
}
