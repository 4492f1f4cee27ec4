import { type LimitReason, messageOf, OutsideError, Stopped } from '../../errors.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import type { Ports } from '../job.ts';
import { changedSources, type Extent } from './changes.ts';
import { keyOf, type Scored, scoreFunctions, type Scores } from './crap.ts';
import { type Fault, Instruments } from './instruments.ts';
import { type MutateSome, playRound, type Try } from './round.ts';

const WORST_TAKEN = 3;
const ROUNDS_WITHOUT_DROP = 2;

export interface GateOptions extends Extent {
  /** Measures, and adds no tests. */
  reportOnly?: boolean;
}

export type StopReason =
  | 'passed'
  | 'not-measured'
  | 'no-functions'
  | 'report-only'
  | 'no-mutation-command'
  | 'mutation-failed'
  | 'no-survivors'
  | 'stalled'
  | 'cap'
  | 'infra'
  | LimitReason;

export interface Account {
  stopReason: StopReason;
  /** One for the start, and one after each round. Empty when coverage could not be read. */
  measurements: Scores[];
  tries: Try[];
  fault?: Fault;
}

/** Measures, and has tests added while the gate fails. It keeps what it has when it is stopped. */
export async function runGate(ports: Ports, referee: Referee, options: GateOptions): Promise<Account> {
  const account: Account = { stopReason: 'not-measured', measurements: [], tries: [] };
  try {
    account.stopReason = await improve(ports, referee, options, account);
  } catch (error) {
    if (error instanceof Stopped) return { ...account, stopReason: error.reason };
    if (!(error instanceof OutsideError)) throw error;
    return {
      ...account,
      stopReason: 'infra',
      fault: { reason: 'Something outside failed.', output: messageOf(error) },
    };
  }
  return account;
}

async function improve(ports: Ports, referee: Referee, options: GateOptions, account: Account): Promise<StopReason> {
  const { 'max-crap': gate, mutation, rounds } = ports.config.harden;
  const files = await changedSources(ports, options, referee.head.commit);
  if (files.length === 0) return 'no-functions';
  const instruments = await Instruments.open(ports, referee);
  /** Functions that have no survivor left, so that more tests cannot be asked for. */
  const spent = new Set<string>();
  let measured: { commit: string; scores: Scores } | undefined;
  let lowest = Infinity;
  let stalls = 0;
  let interruption: Error | undefined;

  for (let round = 0; ; round++) {
    if (measured?.commit !== referee.head.commit) {
      ports.host.progress({ activity: 'Measuring coverage' });
      const { value, fault } = await instruments.coverage(files.map(({ path }) => path));
      account.fault = fault;
      if (!value) return 'not-measured';
      measured = { commit: referee.head.commit, scores: await scoreFunctions(files, value) };
    }
    const { scored, unmeasured } = measured.scores;
    account.measurements.push(measured.scores);

    const above = scored.filter(({ crap }) => crap > gate);
    if (above.length === 0 && unmeasured.length > 0) return 'not-measured';
    if (above.length === 0) return scored.length > 0 ? 'passed' : 'no-functions';
    if (interruption) throw interruption;
    if (options.reportOnly) return 'report-only';
    if (!mutation) return 'no-mutation-command';

    const targets = above.filter((target) => !spent.has(keyOf(target))).slice(0, WORST_TAKEN);
    if (targets.length === 0) return 'no-survivors';
    stalls = total(above) < lowest ? 0 : stalls + 1;
    lowest = Math.min(lowest, total(above));
    if (stalls === ROUNDS_WITHOUT_DROP) return 'stalled';
    if (round === rounds) return 'cap';

    const mutate: MutateSome = (tree, some) => instruments.mutants(mutation, tree, some);
    const played = await playRound(ports, referee, { targets, mutate, earlier: account.tries });
    account.tries.push(...played.tries);
    account.fault = played.fault;
    if (played.fault) return 'mutation-failed';
    for (const { target, survivors } of played.tries) if (survivors === 0) spent.add(keyOf(target));
    // What was accepted before the budget ran out is still measured.
    interruption = played.interruption;
  }
}

/** A drop is measured over all that is above the gate, since the worst alone stands still while its equals improve. */
function total(functions: readonly Scored[]): number {
  return functions.reduce((sum, { crap }) => sum + crap, 0);
}
