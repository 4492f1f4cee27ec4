import { OutsideError, Stopped } from '../../errors.ts';
import { applyRewrites } from './plan/rewrite.ts';
import type { Finding } from './workers/findings.ts';
import { judgeSections } from './workers/judge.ts';
import { mergeFindings } from './workers/merge.ts';
import { research } from './workers/research.ts';
import { isMendable, type Problem, review } from './workers/reviewer.ts';
import type { Researcher } from './workers/roster.ts';
import type { Run } from './workers/run.ts';
import { write, type Written } from './workers/writer.ts';

/** How far the workers got. */
export interface Work {
  findings: Finding[];
  /** A plan that passed every check. */
  written?: Written;
  /** What the reviewer found in that plan. */
  problems: Problem[];
  /** Why the work ended early, if it did. */
  stopReason?: string;
}

/** Map, judge, merge, write and review. A stop keeps all that was finished before it. */
export async function runPipeline(run: Run, roster: readonly Researcher[], isSlice: boolean): Promise<Work> {
  const work: Work = { findings: [], problems: [] };
  try {
    work.stopReason = await stages(run, roster, isSlice, work);
  } catch (error) {
    if (!(error instanceof Stopped || error instanceof OutsideError)) throw error;
    work.stopReason = error instanceof Stopped ? error.reason : 'infra';
    run.gaps.push(work.written ? `The review did not finish. ${error.message}` : error.message);
  }
  return work;
}

async function stages(
  run: Run,
  roster: readonly Researcher[],
  isSlice: boolean,
  work: Work,
): Promise<string | undefined> {
  const { host } = run.ports;
  const recommendations = await research(run, roster);
  if (!recommendations) return 'worker-failed';
  work.findings = await judgeSections(run, recommendations);
  if (work.findings.length === 0 && run.gaps.length > 0) return 'worker-failed';
  work.findings = await mergeFindings(run, work.findings);

  host.progress({ activity: 'Writing the plan' });
  const first = await write(run, work.findings, isSlice);
  if ('detail' in first) {
    run.gaps.push(...(first.faults.length > 0 ? first.faults : [`The writer failed: ${first.detail}.`]));
    return first.faults.length > 0 ? 'check-failed' : 'worker-failed';
  }

  const adopt = async (written: Written): Promise<void> => {
    Object.assign(work, { written, problems: [] });
    host.progress({ activity: 'Reviewing the plan' });
    work.problems = (await review(run, applyRewrites(run.manifest.files, written.deepening.rewrites))) ?? [];
  };
  await adopt(first);
  const problems = work.problems.filter(isMendable);
  if (problems.length === 0) return undefined;

  // One revision only, since a fresh reviewer can always find something more.
  host.progress({ activity: 'Revising the plan' });
  const second = await write(run, work.findings, isSlice, { writing: first.writing, problems });
  if (!('detail' in second)) await adopt(second);
  return undefined;
}
