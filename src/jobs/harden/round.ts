import pLimit from 'p-limit';
import { openBriefing } from '../../suite/briefing.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { describeRejection } from '../../suite/referee/verdict.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { someOf } from '../../text/words.ts';
import type { Ports } from '../job.ts';
import { keyOf, type Scored } from './crap.ts';
import type { Fault } from './instruments.ts';
import { mutantsIn, survivorsIn } from './mutants.ts';
import { type Mutate, runTester, type TesterResult } from './tester.ts';

/** What came of one function in one round. */
export interface Try {
  target: Scored;
  /** Not known where the mutation tool had no test to start from. */
  survivors: number | undefined;
  added?: { commit: string; files: string[]; tests: number; killed: number };
  /** Why nothing was added. */
  obstacle?: string;
  suspectedBug?: string;
}

/** Runs the mutation command for some functions on a tree. */
export type MutateSome = (tree: string, targets: readonly Scored[]) => ReturnType<Mutate>;

interface Round {
  tries: Try[];
  /** The mutation command gave no report on the head. */
  fault?: Fault;
  /** What ended a worker, such as the budget. The others' work is kept. */
  interruption?: Error;
}

/** Mutates the targets, and sets one worker on the survivors of each. */
export async function playRound(
  ports: Ports,
  referee: Referee,
  { targets, mutate, earlier }: { targets: readonly Scored[]; mutate: MutateSome; earlier: readonly Try[] },
): Promise<Round> {
  const names = someOf(targets.map(({ name }) => name));
  ports.host.progress({ activity: `Running mutation tests on ${names}` });
  const start = referee.head.tree;
  const { value: mutants, fault } = await mutate(start, targets);
  if (fault) return { tries: [], fault };

  const briefing = await openBriefing(ports, referee.head.commit);
  const tryOne = async (target: Scored): Promise<Try> => {
    const survivors = mutants === 'untested' ? [] : survivorsIn(mutants, target);
    if (mutants !== 'untested' && survivors.length === 0) {
      const hasMutants = mutantsIn(mutants, target).length > 0;
      const obstacle = hasMutants ? 'No mutant survives.' : 'The mutation report has no mutant in it.';
      return { target, survivors: 0, obstacle };
    }
    const last = earlier.findLast((some) => keyOf(some.target) === keyOf(target));
    // The run at the start is reused. Any other tree needs only this function's mutants.
    const mutateOwn: Mutate = (tree) => mutate(tree, tree === start ? targets : [target]);
    const result = await runTester(ports, referee, {
      target,
      survivors,
      mutate: mutateOwn,
      briefing,
      earlier: last?.obstacle,
    });
    const suspectedBug = 'answer' in result ? clip(result.answer.suspectedBug.trim(), 500) : undefined;
    return { target, survivors: survivors.length || undefined, suspectedBug, ...ending(result) };
  };

  ports.host.progress({ activity: `Adding tests for ${names}` });
  const limit = pLimit(ports.config.limits.workers);
  const settled = await Promise.allSettled(targets.map((target) => limit(tryOne, target)));
  return {
    tries: settled.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])),
    interruption: settled.find((result) => result.status === 'rejected')?.reason as Error | undefined,
  };
}

function ending(result: TesterResult): Pick<Try, 'added' | 'obstacle'> {
  const because = (why: string): Pick<Try, 'obstacle'> => ({ obstacle: clip(oneLine(why), 600) });
  switch (result.kind) {
    case 'accepted': {
      const { commit, trial, killed } = result;
      return { added: { commit, files: trial.files, tests: trial.comparison.added.length, killed } };
    }
    case 'rejected':
      return because(describeRejection(result.rejection));
    case 'declined':
      return because(`The worker parked it: ${result.answer.reason}`);
    case 'failed':
      return because(`The worker gave no answer: ${result.detail}`);
  }
}
