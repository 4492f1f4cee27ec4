import * as z from 'zod';
import { InputError } from '../errors.ts';
import type { Ports } from '../ports.ts';
import type { Draft } from '../repo/draft.ts';
import type { ProcessResult } from '../repo/sandbox/process.ts';
import { clipMiddle } from '../text/cut.ts';
import { fillCommand } from '../text/shell.ts';
import { tool, type Tool } from '../worker/tools/tool.ts';
import { type Policy, turnedGreen } from './referee/policy.ts';
import type { Referee } from './referee/referee.ts';
import { idLines, showFailures } from './referee/results.ts';
import { describeRejection, type Verdict } from './referee/verdict.ts';
import { countTests } from './reports/results.ts';
import { type Failure, failuresOf } from './run.ts';

const LONGEST_OUTPUT = 12_000;
/** The flags after which runners read a test's name as a regular expression. */
const TAKES_PATTERN = /\s(?:-t|-g|-run|--grep|--testNamePattern|--test-name-pattern)[ =]['"]?\^?\{name\}/;

/** `run_tests`, `run_check` where there are checks, and `run` where there is a sandbox. */
export function runTools(ports: Ports, referee: Referee, draft: Draft, policy: Policy, target?: Failure): Tool[] {
  const { suite } = referee;
  const { checkout } = suite;
  const { checks } = ports.config.suite;
  const show = ({ code, output }: ProcessResult): string => {
    const cut = output.length > LONGEST_OUTPUT ? '\n[To see the part left out, run a narrower command.]' : '';
    const ending = code === undefined ? 'Timed out, and was killed.' : `Exit status ${code}.`;
    return `${ending}\n${clipMiddle(checkout.conceal(output), LONGEST_OUTPUT)}${cut}`.trim();
  };
  const runLine = async (line: string, signal: AbortSignal): Promise<string> =>
    show(await suite.check(await draft.tree(), line, signal));

  const runTests = tool({
    name: 'run_tests',
    description:
      "Run the suite on your draft and get the referee's verdict. With `only` set to true or to your target's name, run just that test where that is possible, with no verdict.",
    input: z.object({ only: z.union([z.boolean(), z.string()]).optional() }),
    run: async ({ only }, signal) => {
      const line = only ? commandForOne(suite.commands.one, target) : undefined;
      if (line) return runLine(line, signal);
      return checkout.conceal(showVerdict(await referee.trial(draft, policy, signal), policy, referee));
    },
  });
  const runCheck = tool({
    name: 'run_check',
    description: `Run one of the repository's checks on your draft: ${Object.keys(checks).join(', ')}.`,
    input: z.object({ name: z.string() }),
    run: ({ name }, signal) => {
      if (Object.hasOwn(checks, name)) return runLine(checks[name]!, signal);
      throw new InputError(`There is no check ${name}. There are: ${Object.keys(checks).join(', ')}.`);
    },
  });
  const run = tool({
    name: 'run',
    description:
      'Run a shell command on a read-only copy of your draft, with no network and no git. Only $TMPDIR is writable.',
    input: z.object({ command: z.string().min(1).max(50_000) }),
    run: async ({ command }, signal) =>
      show(await checkout.look(await draft.tree(), command.replaceAll('\0', ''), signal)),
  });
  return [runTests, ...(Object.keys(checks).length > 0 ? [runCheck] : []), ...(checkout.unsandboxed ? [] : [run])];
}

function commandForOne(template: string | undefined, target: Failure | undefined): string | undefined {
  if (!template || !target?.name || target.placeholder || (template.includes('{file}') && !target.file))
    return undefined;
  const name = TAKES_PATTERN.test(template) ? target.name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : target.name;
  return fillCommand(template, { name, file: target.file ?? '' });
}

function showVerdict({ trial, rejection }: Verdict, policy: Policy, referee: Referee): string {
  const run = trial?.run ?? (rejection?.rule === 'empty' ? referee.head.run : undefined);
  const { passed, failed, skipped } = countTests(run?.tests ?? []);
  const green = trial ? turnedGreen(trial) : [];
  const added = new Set(trial?.comparison.added.map(({ id }) => id));
  const failures = run ? failuresOf(run) : [];
  const stillFailing = failures.filter(({ id }) => policy.targets?.includes(id));
  const newlyFailing = failures.filter(({ id }) => added.has(id));
  return [
    rejection ? describeRejection(rejection) : 'The referee would accept this draft.',
    !rejection && !!policy.commands?.length && `These passed: ${policy.commands.join('; ')}`,
    !rejection && policy.remark?.(trial),
    run && !run.unusable && `${passed} passed, ${failed} failed, ${skipped} skipped.`,
    green.length > 0 && `Turned green:\n${idLines(green, 15)}`,
    rejection?.evidence,
    stillFailing.length > 0 && `Still failing:\n${showFailures(stillFailing, 3000)}`,
    policy.newFailures &&
      newlyFailing.length > 0 &&
      `New in the report, and failing:\n${showFailures(newlyFailing, 800)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
