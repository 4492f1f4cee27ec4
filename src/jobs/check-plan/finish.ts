// How `plan`, `answer` and `check-plan` end: the quality loop, one commit and one report.
import { messageOf, OutsideError, Stopped } from '../../errors.ts';
import { blocks, code, type Content, type Markdown, md } from '../../markdown/write.ts';
import { lintSlice } from '../../plans/lint.ts';
import { openQuestions } from '../../plans/questions.ts';
import { digestOf } from '../../plans/score.ts';
import { PLAN } from '../../plans/slice.ts';
import { count } from '../../text/words.ts';
import type { JobResult } from '../job.ts';
import { assess, improve } from './quality.ts';
import { driftSection, filesSection, problemsSection, questionsSection, scoreSection } from './report.ts';
import { lostLines } from './revise.ts';
import { save } from './save.ts';
import { FULL_SCORE } from './score.ts';
import { driftOf, type Workbench } from './workbench.ts';

/** A worker that the rest of the job depends on gave no answer. */
export class PhaseFailed extends Error {}

export interface Work {
  /** Starts the commit's subject, as in `Plan`. */
  verb: string;
  /** The job's own phases, before the quality loop. A result ends the job there. */
  phases?: () => Promise<JobResult | undefined>;
  /** The top of the report, from the saved files. */
  summary?: () => Markdown;
  /** The most assessments. Without it, `planning.quality-rounds`. */
  rounds?: number;
}

/** Does the work and the quality loop. If a limit or an outage cuts them short, what is finished is still saved. */
export async function finish(bench: Workbench, work: Work): Promise<JobResult> {
  let interruption: Error | undefined;
  const interrupted = (error: unknown): undefined => {
    if (!(error instanceof Stopped || error instanceof OutsideError || error instanceof PhaseFailed)) throw error;
    interruption = error;
  };

  const early = await work.phases?.().catch(interrupted);
  if (early) return early;
  if (!interruption)
    await improve(bench, work.rounds ?? bench.ports.config.planning['quality-rounds']).catch(interrupted);
  if (interruption && !bench.assessment && digestOf(bench.files) === digestOf(bench.base)) {
    if (!(interruption instanceof PhaseFailed)) throw interruption;
    const report = { headline: 'nothing was changed', body: md`${interruption.message}`, next: 'Ask again.' };
    return { status: 'failed', stopReason: 'worker-failed', report };
  }

  const changedLines = lostLines(bench.byPeople, bench.files);
  bench.notes.push(
    ...changedLines.map(({ file, text }) => md`Changed a line that a person wrote in ${file}: ${code(text)}`),
  );
  const saved = await save(bench, work.verb);
  let { commit } = saved;
  if (saved.merged) {
    bench.notes.push('The plan was edited while this job ran. Those edits are kept, and won where the two collided.');
    if (!interruption && (await assess(bench).catch(interrupted)))
      commit = (await save(bench, 'Score')).commit ?? commit;
  }
  return resultOf(bench, work, commit, interruption);
}

function resultOf(bench: Workbench, work: Work, commit: string | undefined, interruption?: Error): JobResult {
  const { ports, slice, files, assessment } = bench;
  const problems = lintSlice(files);
  const drift = driftOf(slice.name, files, bench.siblings);
  const questions = openQuestions(files.get(PLAN) ?? '');
  const stopReason = stopReasonOf(bench, interruption);
  const verdict = assessment ? `scores ${assessment.score}/${FULL_SCORE}` : 'is saved, with no score';
  const asks = questions.length > 0 ? `, with ${count(questions.length, 'open question')}` : '';
  const learningsUsed = bench.briefing.learnings.note();
  const isReleased = slice.folder.startsWith('released/');

  return {
    status: stopReason === 'full-score' ? 'success' : 'partial',
    stopReason,
    report: {
      headline: md`${slice.name} ${verdict}${asks}`,
      body: blocks(
        interruption && md`**Stopped early.** ${messageOf(interruption)} What was finished is saved.`,
        work.summary?.(),
        scoreSection(assessment, bench.scores),
        problemsSection(ports, slice.folder, problems),
        driftSection(drift),
        questionsSection(questions),
        filesSection(ports, slice.folder, files, commit),
      ),
      notes: [
        ...bench.notes,
        ...(isReleased && commit ? ['The slice is released. Check that its work graph still fits the plan.'] : []),
        ...(learningsUsed ? [learningsUsed] : []),
      ],
      next: nextStep(bench, questions[0]?.number, interruption !== undefined),
    },
    fields: {
      slice: slice.name,
      folder: slice.folder,
      commit: commit ?? null,
      score: assessment?.score ?? null,
      scores: bench.scores,
      dimensions: assessment?.dimensions ?? null,
      issues: assessment?.issues ?? [],
      problems,
      drift,
      questions: questions.map(({ number, text, options }) => ({ number, text, options })),
    },
  };
}

function stopReasonOf({ assessment, fellShort }: Workbench, interruption: Error | undefined): string {
  if (interruption instanceof Stopped) return interruption.reason;
  if (interruption instanceof OutsideError) return 'infra';
  if (!assessment || fellShort) return 'worker-failed';
  return assessment.score === FULL_SCORE ? 'full-score' : 'below-full-score';
}

function nextStep(
  { ports, slice, assessment, base }: Workbench,
  question: number | undefined,
  wasCut: boolean,
): Content {
  const ask = (job: string, ...args: string[]): Markdown => code(ports.host.command(job, slice.name, ...args));
  if (!assessment) return md`Go on with ${ask(wasCut || lintSlice(base).length > 0 ? 'plan' : 'check-plan')}.`;
  const onward = ask(slice.folder.startsWith('draft/') ? 'accept' : 'implement');
  const then =
    assessment.score === FULL_SCORE
      ? md`go on with ${onward}`
      : md`mend what is left and run ${ask('check-plan')}, or go on as it is with ${onward}`;
  if (question === undefined) return md`Read the plan, then ${then}.`;
  return md`Answer like ${ask('answer', `${question}b`)}, or in your own words. If the assumptions hold, ${then}.`;
}
