import { posix } from 'node:path';
import * as z from 'zod';
import type { Draft } from '../../repo/draft.ts';
import { attempt, type Attempt } from '../../suite/attempt.ts';
import type { Briefing } from '../../suite/briefing.ts';
import type { Policy } from '../../suite/referee/policy.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import type { Trial } from '../../suite/referee/verdict.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { count, someOf } from '../../text/words.ts';
import { tagged, taggedFile } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import type { Scored } from './crap.ts';
import type { Measured } from './instruments.ts';
import { countKills, type Mutant, type Mutation, survivorsIn } from './mutants.ts';
import system from './tester.md';

const answer = z.object({
  outcome: z.enum(['added', 'parked']),
  reason: z.string().describe('Added: what the tests pin, in a sentence. Parked: why no test can kill these mutants.'),
  suspectedBug: z.string().default('').describe('Behaviour that looks wrong, with its line. Empty if there is none.'),
});

const MUTANTS_SHOWN = 80;
const WHOLE_FILE = 16_000;
const TOP_LINES = 40;

/** Runs the mutation command on a tree, for the worker's function at least. */
export type Mutate = (tree: string) => Promise<Measured<Mutation>>;

/** `killed` is what the mutation command found dead on the accepted tree and alive just before it. */
export type TesterResult = Attempt<z.output<typeof answer>> & { killed: number };

/** Tests only, and some must run. It is all that can be asked of commits from an earlier run. */
export const ADDS_TESTS: Policy = {
  tests: 'only',
  progress: ({ comparison }) =>
    comparison.added.some(({ status }) => status === 'passed')
      ? undefined
      : "No new test passed in the suite's report. Put the file where the runner looks, named like the other tests.",
};

interface Work {
  target: Scored;
  /** None are known where the mutation tool has no test to start from. */
  survivors: readonly Mutant[];
  mutate: Mutate;
  briefing: Briefing;
  /** How the last try at this function ended. */
  earlier: string | undefined;
}

/** Starts one fresh worker on a function's survivors. */
export async function runTester(ports: Ports, referee: Referee, work: Work): Promise<TesterResult> {
  const { target, mutate } = work;
  const results = new Map<string, { killed: number; left: Mutant[] }>();
  const killsOn = (tree: string): number => results.get(tree)?.killed ?? 0;

  const progress = async (trial: Trial, signal: AbortSignal): Promise<string | undefined> => {
    const shortfall = await ADDS_TESTS.progress(trial, signal);
    if (shortfall) return shortfall;
    // Against the head of the moment, so that another worker's kills are not credited to this one.
    const before = await mutate(await ports.repo.treeOf(trial.head));
    const after = await mutate(trial.tree);
    if (before.fault) return `${before.fault.reason}\n${before.fault.output}`;
    if (after.fault) return `${after.fault.reason}\n${after.fault.output}`;
    const killed = countKills(before.value, after.value, target);
    results.set(trial.tree, { killed, left: after.value === 'untested' ? [] : survivorsIn(after.value, target) });
    return killed > 0 ? undefined : 'The new tests pass, but no surviving mutant died.';
  };

  const remark = ({ tree }: Trial): string => {
    const left = results.get(tree)?.left.slice(0, MUTANTS_SHOWN).map(showMutant);
    return `It kills ${count(killsOn(tree), 'mutant')}.\n${tagged('still_surviving', left?.join('\n'))}`.trim();
  };

  const result = await attempt(ports, referee, {
    policy: { ...ADDS_TESTS, progress, remark },
    task: async (draft) => ({
      role: 'tester',
      system,
      shared: work.briefing.shared,
      prompt: await evidence(ports, referee, draft, work),
      answer,
    }),
    offers: ({ outcome }) => outcome === 'added',
    message: ({ reason }, { tree }) =>
      [
        clip(`Add tests for ${oneLine(target.name)}`, 72),
        clip(oneLine(reason), 1000),
        `They kill ${count(killsOn(tree), 'mutant')} that survived in ${target.path}.`,
      ].join('\n\n'),
  });
  return { ...result, killed: result.kind === 'accepted' ? killsOn(result.trial.tree) : 0 };
}

async function evidence(
  { scope }: Ports,
  referee: Referee,
  draft: Draft,
  { target, survivors, briefing, earlier }: Work,
): Promise<string> {
  const { path, name, line, endLine, missed } = target;
  const tests = draft.paths().filter((other) => scope.isTest(other) && !scope.hidden(other));
  const example = nearestTest(tests, path);
  const more = survivors.length - MUTANTS_SHOWN;
  return [
    tagged('function', `${name}, in ${path}, lines ${line} to ${endLine}`),
    tagged('source', excerpt((await draft.read(path)) ?? '', target), { path }),
    missed.length > 0 && `No test runs these lines: ${someOf(missed.map(String), 100)}.`,
    tagged('surviving_mutants', survivors.slice(0, MUTANTS_SHOWN).map(showMutant).join('\n')),
    survivors.length === 0 && 'No test loads this file, so every mutant survives and the tool lists none.',
    more > 0 && `There are ${more} more, which a later round takes.`,
    tagged('suite_command', referee.suite.commands.command),
    tagged('test_files', someOf(tests, 40)),
    example && taggedFile(example, await draft.read(example), 6000, 'existing_test'),
    briefing.learnings.recall(`${name} ${path}`),
    tagged('earlier_try', earlier),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function showMutant({ line, mutator, original, replacement, state }: Mutant): string {
  const short = (text: string): string => `\`${clip(oneLine(text), 120)}\``;
  return `line ${line}, ${state}, ${mutator}: ${short(original)} became ${short(replacement)}`;
}

/** A short file whole, and of a long one its imports and the function. */
function excerpt(source: string, { line, endLine }: Scored): string {
  const isShown = (at: number): boolean =>
    source.length <= WHOLE_FILE || at <= TOP_LINES || (at >= line && at <= endLine);
  const rows = source.split(/\r?\n/).flatMap((text, index) => {
    if (isShown(index + 1)) return `${index + 1}\t${clip(text, 500)}`;
    return isShown(index) ? '[…]' : [];
  });
  return clip(rows.join('\n'), 4 * WHOLE_FILE);
}

/** The test to take the style from: one named for the file, else one in its language. */
function nearestTest(tests: readonly string[], path: string): string | undefined {
  const { name, ext } = posix.parse(path);
  const specs = tests.filter((test) => /test|spec/i.test(posix.basename(test)) && !test.endsWith('.snap'));
  return (
    specs.find((test) => posix.basename(test).includes(name)) ?? specs.find((test) => test.endsWith(ext)) ?? specs[0]
  );
}
