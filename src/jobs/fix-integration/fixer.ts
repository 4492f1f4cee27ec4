import * as z from 'zod';
import type { Learnings } from '../../learnings/recall.ts';
import type { Draft } from '../../repo/draft.ts';
import { type Assignment, attempt, type Attempt } from '../../suite/attempt.ts';
import type { Briefing } from '../../suite/briefing.ts';
import { type Policy, turnedGreen } from '../../suite/referee/policy.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { idLines } from '../../suite/referee/results.ts';
import type { Trial } from '../../suite/referee/verdict.ts';
import { testSource } from '../../suite/test-source.ts';
import { clip, clipMiddle, head, oneLine, tail } from '../../text/cut.ts';
import type { Secrets } from '../../text/secrets.ts';
import { count } from '../../text/words.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import system from './fixer.md';
import type { Target } from './targets.ts';

const answer = z.object({
  outcome: z.enum(['fixed', 'parked']),
  reason: z
    .string()
    .describe('Fixed: what you changed, in a sentence. Parked: why you cannot fix it, and what a person must decide.'),
  hypothesis: z.string().default('').describe('The cause, with its file and line, in a sentence.'),
});

export type FixerAnswer = z.output<typeof answer>;

const LONGEST_EVIDENCE = 6000;
const TESTS_NAMED = 50;

export function fixPolicy(target?: string): Policy {
  return {
    targets: target === undefined ? undefined : [target],
    newFailures: true,
    progress: (trial) => (credited(trial).length > 0 ? undefined : 'No failing test turned green.'),
    review: credited,
  };
}

/** What turned green. Where the suite breaks off, getting further through it counts too. */
export function credited(trial: Trial): ReturnType<typeof turnedGreen> {
  const green = turnedGreen(trial);
  const breaksOff = trial.run.suiteErrors.length > 0;
  return green.length === 0 && breaksOff ? trial.comparison.added.filter(({ status }) => status === 'passed') : green;
}

interface Work extends Pick<Assignment<FixerAnswer>, 'signal' | 'onOffer'> {
  target: Target;
  briefing: Briefing;
  /** What another fixer said of a failure like it. */
  earlier: string | undefined;
}

/** Starts one fresh fixer on a target. */
export function runFixer(
  ports: Ports,
  referee: Referee,
  { target, briefing, earlier, ...hooks }: Work,
): Promise<Attempt<FixerAnswer>> {
  return attempt(ports, referee, {
    policy: fixPolicy(target.failure.id),
    target: target.failure,
    ...hooks,
    task: async (draft) => {
      const prompt = await evidence(ports, referee, draft, target, briefing.learnings, earlier);
      return { role: 'fixer', system, shared: briefing.shared, prompt, answer };
    },
    offers: ({ outcome }) => outcome === 'fixed',
    message: (said, trial) => commitMessage(said, trial, ports.secrets),
  });
}

async function evidence(
  ports: Ports,
  referee: Referee,
  draft: Draft,
  { failure, alike }: Target,
  learnings: Learnings,
  earlier: string | undefined,
): Promise<string> {
  const fromRun = (tag: string, text = ''): string =>
    tagged(tag, clipMiddle(referee.suite.checkout.conceal(ports.secrets.redact(text)), LONGEST_EVIDENCE));
  const isTest = failure.status !== undefined && !failure.placeholder;
  const output = tail(referee.head.run.output, 3000);
  return [
    `Target: ${failure.id.replace(/[\r\n]+/g, ' ')}`,
    !isTest &&
      'This is not one test, but an error that keeps tests from running. Clearing it counts as a fix, even if the tests behind it then fail.',
    fromRun('failure', failure.message),
    (!isTest || !failure.message) && !failure.message.includes(output.trim()) && fromRun('end_of_output', output),
    fromRun('expectation', failure.expectation),
    fromRun('request', failure.request),
    fromRun('response', failure.response),
    await testSource(draft, ports.scope, [failure]),
    tagged('failing_with_a_like_error', idLines(alike, 10), { about: 'They may or may not share its cause.' }),
    tagged('another_fixer_parked_a_like_failure', earlier),
    learnings.recall(`${failure.id} ${head(failure.message, 300)}`),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function commitMessage({ reason, hypothesis }: FixerAnswer, trial: Trial, secrets: Secrets): string {
  // The subject is cut short, and half a secret would no longer be recognized.
  const tests = credited(trial).map(({ id }) => oneLine(secrets.redact(id)));
  const more = tests.length > 1 ? ` and ${count(tests.length - 1, 'more test')}` : '';
  const named = [
    ...tests.slice(0, TESTS_NAMED),
    ...(tests.length > TESTS_NAMED ? [`and ${tests.length - TESTS_NAMED} more`] : []),
  ];
  return [
    `Fix ${clip(tests[0]!, 68 - more.length)}${more}`,
    clip(oneLine(`${hypothesis} ${reason}`), 1000),
    ['Now passing:', ...named].join('\n- '),
  ]
    .filter(Boolean)
    .join('\n\n');
}
