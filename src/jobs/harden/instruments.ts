import { InputError } from '../../errors.ts';
import type { CommandResult } from '../../repo/checkout/checkout.ts';
import type { Referee } from '../../suite/referee/referee.ts';
import { tail } from '../../text/cut.ts';
import { fillCommand, shellWord } from '../../text/shell.ts';
import type { Ports } from '../job.ts';
import { type Coverage, readCoverage } from './coverage/read.ts';
import type { Scored } from './crap.ts';
import { isJavaScript } from './functions.ts';
import { type Mutation, readMutants } from './mutants.ts';
import { TrackedPaths } from './report-paths.ts';

const USUAL_REPORTS = ['**/{lcov.info,*.lcov,coverage-final.json,coverage.xml,*cobertura*.xml}'];
const MOST_FILES_NAMED = 200;
/** Stryker runs only the tests that import the mutated files. With none, it says this and writes no report. */
const NO_TESTS = /\bNo tests were (?:executed|found)\b/;

/** Why a command gave nothing to go by. */
export interface Fault {
  reason: string;
  /** The end of what it printed. */
  output: string;
}

export type Measured<Value> = { value: Value; fault?: undefined } | { value?: undefined; fault: Fault };

/** Runs the coverage and mutation commands on any tree, and reads what they wrote. */
export class Instruments {
  readonly #mutationRuns = new Map<string, Promise<Measured<Mutation>>>();

  private constructor(
    private readonly ports: Ports,
    private readonly referee: Referee,
    private readonly paths: TrackedPaths,
  ) {}

  static async open(ports: Ports, referee: Referee): Promise<Instruments> {
    const files = await ports.repo.files(referee.head.commit);
    return new Instruments(ports, referee, new TrackedPaths(ports.repo.root, [...files.keys()]));
  }

  /** Of the referee's head. `files` are those that will be scored. */
  coverage(files: readonly string[]): Promise<Measured<Coverage>> {
    const { harden, suite } = this.ports.config;
    const { command } = this.referee.suite.commands;
    const line = harden.coverage ?? (suite.command ? command : withCoverage(command, files));
    const report = harden['coverage-report'];
    return this.#run('coverage', this.referee.head.tree, line, report, (found) => readCoverage(found, this.paths));
  }

  /** The mutants of some functions. Each tree is tried once, since this is the slowest step by far. */
  mutants(template: string, tree: string, targets: readonly Scored[]): Promise<Measured<Mutation>> {
    const line = fillCommand(template, {
      files: [...new Set(targets.map(({ path }) => path))].join(','),
      ranges: targets.map(({ path, line: start, endLine }) => `${path}:${start}-${endLine}`).join(','),
    });
    const report = this.ports.config.harden['mutation-report'];
    const isUncovered = targets.every(({ coverage }) => coverage === 0);
    const run =
      this.#mutationRuns.get(`${tree} ${line}`) ??
      this.#run('mutation', tree, line, report, (found) => readMutants(found, this.paths)).then(
        (ran): Measured<Mutation> =>
          isUncovered && NO_TESTS.test(ran.fault?.output ?? '') ? { value: 'untested' } : ran,
      );
    this.#mutationRuns.set(`${tree} ${line}`, run);
    return run;
  }

  /** The exit status is not heeded: these tools also fail on thresholds of their own. A fresh report is what counts. */
  async #run<Value>(
    kind: 'coverage' | 'mutation',
    tree: string,
    line: string,
    report: string | undefined,
    read: (files: CommandResult['files']) => Value,
  ): Promise<Measured<Value>> {
    const { suite } = this.referee;
    const collect = report ? [report] : USUAL_REPORTS;
    // What a command writes on the head is its usual output, and nothing to tell the user of.
    const role = tree === this.referee.head.tree ? 'baseline' : 'suite';
    const command = { line, kind: role, collect, signal: this.ports.signal } as const;
    const { code, output, files, tooLarge } = await suite.command(tree, command);
    const failed = (reason: string): Measured<Value> => ({
      fault: { reason, output: suite.checkout.conceal(tail(output, 3000)).trim() },
    });
    if (code === undefined) return failed(`The ${kind} command timed out. Raise suite.timeout-seconds.`);
    if (tooLarge) return failed(`The ${kind} report is too large to read. Limit it to the source files.`);
    if (files.length === 0) {
      const where = report ? ` at ${report}` : '';
      return failed(
        `No fresh ${kind} report was written${where} by: ${line} (exit status ${code}). ` +
          `Set harden.${kind} to a command that writes one, and harden.${kind}-report to its path.`,
      );
    }
    try {
      return { value: read(files) };
    } catch (error) {
      if (error instanceof InputError) return failed(error.message);
      throw error;
    }
  }
}

/** Turns coverage on in a command that was detected. Files are named, so that one that no test loads scores too. */
function withCoverage(command: string, files: readonly string[]): string {
  const sources = files.length > MOST_FILES_NAMED ? [] : files.filter(isJavaScript);
  const each = (flag: string): string =>
    sources.map((path) => ` ${flag}=${shellWord(path.replace(/[()[\]{}!+@*?]/g, '?'))}`).join('');
  if (/vitest\S* run\b/.test(command)) {
    return `${command} --coverage --coverage.reporter=json --coverage.reportOnFailure${each('--coverage.include')}`;
  }
  if (command.includes('--testLocationInResults')) {
    return `${command} --coverage --coverageReporters=json${each('--collectCoverageFrom')}`;
  }
  const lcov = '--experimental-test-coverage --test-reporter=lcov --test-reporter-destination=slicewright.lcov';
  return command.replace('--test-reporter=tap', lcov);
}
