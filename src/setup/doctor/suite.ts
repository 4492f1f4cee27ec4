import { CONFIG_PATH } from '../../config/read.ts';
import { InputError, messageOf } from '../../errors.ts';
import type { Ports } from '../../ports.ts';
import { countTests } from '../../suite/reports/results.ts';
import type { SuiteRun } from '../../suite/run.ts';
import { SetUpFailed, Suite } from '../../suite/suite.ts';
import { tail } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import type { Check } from './check.ts';

const OUTPUT_SHOWN = 1500;
const NOT_FOUND = 127;

/** Runs set-up, the suite and the checks just as a job does. Failing tests are no fault: they are what jobs are for. */
export async function checkSuite(ports: Ports): Promise<Check[]> {
  const { repo, host, config, signal } = ports;
  try {
    const suite = await Suite.open(ports, host.start.commit);
    const tree = await repo.treeOf(host.start.commit);
    host.progress({ activity: 'Running the suite' });
    const checks = [checkRun(await suite.run(tree, signal, { baseline: true }), suite.commands.command)];
    for (const [name, line] of Object.entries(config.suite.checks)) {
      const { code, output } = await suite.check(tree, line, signal, true);
      const fix = 'Make it pass. A check that already fails holds no draft back.';
      checks.push(
        code === 0
          ? { name: `check ${name}`, status: 'ok', detail: 'It passes.' }
          : { name: `check ${name}`, status: 'warning', detail: withOutput(`${line} fails.`, output), fix },
      );
    }
    return checks;
  } catch (error) {
    return [suiteFault(error)];
  }
}

export function suiteFault(error: unknown): Check {
  const fault = (fix: string): Check => ({ name: 'suite', status: 'fault', detail: messageOf(error), fix });
  if (error instanceof SetUpFailed)
    return fault(`Mend suite.setup in ${CONFIG_PATH}. It sees only suite.env's variables.`);
  return fault(`${error instanceof InputError ? 'Do that' : 'Mend that'}, then run \`slicewright doctor\` again.`);
}

function checkRun(run: SuiteRun, command: string): Check {
  const name = 'suite';
  if (run.unusable) {
    const detail = withOutput(`${command}: ${run.unusable.detail}.`, run.output);
    return { name, status: 'fault', detail, fix: fixFor(run) };
  }
  const { passed, failed, skipped } = countTests(run.tests);
  const detail = `${command} ran, and its report was read: ${passed} passed, ${failed} failed, ${skipped} skipped.`;
  const [first] = run.suiteErrors;
  if (!first) return { name, status: 'ok', detail };
  const errors = `${detail} It has ${count(run.suiteErrors.length, 'error')} outside any test.`;
  const fix = 'If the code is at fault, run `slicewright fix-integration`. If the command is, mend suite.command.';
  return { name, status: 'warning', detail: withOutput(errors, first.message), fix };
}

function fixFor({ unusable, exitCode }: SuiteRun): string {
  if (unusable?.cause === 'timeout') return 'Turn off any watch mode in suite.command, or raise suite.timeout-seconds.';
  if (exitCode === NOT_FOUND)
    return 'Install the runner, or set suite.setup to a command that does. Check suite.command.';
  return 'Have suite.command write a JUnit XML, TAP or JSON report, and set suite.report to its path, or remove suite.report to read standard output.';
}

function withOutput(text: string, output: string): string {
  return `${text}\n${tail(output, OUTPUT_SHOWN).trim()}`.trim();
}
