// The rules that rest on a run of the suite.
import { clip, clipMiddle, tail } from '../../text/cut.ts';
import { count, someOf } from '../../text/words.ts';
import type { Failure } from '../run.ts';
import type { Policy } from './policy.ts';
import type { Rejection, Rule, Trial } from './verdict.ts';

const FAILURES_SHOWN = 5;
const FAILURES_NAMED = 40;
const FOREIGN_FRAME = /\n[ \t]*at .*(?:node_modules\/|node:internal\/).*/g;

/** The first few failures with their messages, and further ones with a line each. */
export function showFailures(failures: readonly Failure[], longest = 1500): string {
  const shown = failures.slice(0, FAILURES_NAMED).map(({ id, message }, i) => {
    const own = message.replace(FOREIGN_FRAME, '').trim();
    return `FAILED ${id}\n${i < FAILURES_SHOWN ? clipMiddle(own, longest) : clip(own.split('\n', 1)[0]!, 160)}`.trim();
  });
  const more = failures.length - shown.length;
  return [...shown, ...(more > 0 ? [`[and ${count(more, 'more failure')}]`] : [])].join('\n\n');
}

/** The ids of some tests for a worker, one a line. */
export function idLines(tests: readonly Failure[], most: number): string {
  const more = tests.length - most;
  return [...tests.slice(0, most).map(({ id }) => id), ...(more > 0 ? [`[and ${more} more]`] : [])].join('\n');
}

/** The first rule that a run breaks. `tampered` lists the protected files that it wrote. */
export function judgeRun(
  { run, comparison }: Trial,
  policy: Policy,
  tampered: readonly string[],
): Rejection | undefined {
  const output = tail(run.output, 4000);
  if (tampered.length > 0) return { rule: 'tampered', detail: `${someOf(tampered)}.` };
  if (run.unusable)
    return { rule: run.unusable.cause, detail: `On this draft ${run.unusable.detail}.`, evidence: output };

  const { newErrors, vanished, hollow, silenced, broken, added } = comparison;
  const newFailures = policy.newFailures ? [] : added.filter(({ status }) => status === 'failed');
  const alsoLost =
    vanished.length > 0 ? ` ${count(vanished.length, 'test')} vanished, as when the runner ends early.` : '';
  const rejection = (rule: Rule, tests: readonly Failure[], evidence?: string, more = ''): Rejection | undefined =>
    tests.length > 0 ? { rule, detail: `${someOf(tests.map(({ id }) => id))}.${more}`, evidence } : undefined;
  return (
    rejection('build', newErrors, `${showFailures(newErrors)}\n\n${output}`, alsoLost) ??
    rejection('vanished', vanished, output) ??
    rejection('skipped', silenced) ??
    rejection('regression', broken, showFailures(broken)) ??
    rejection('no-report', hollow, output, ' The error is gone, but no test ran in its place.') ??
    rejection('new-failure', newFailures, showFailures(newFailures))
  );
}
