import pLimit from 'p-limit';
import { OutsideError } from '../errors.ts';
import type { Ports } from '../ports.ts';
import type { Checkout, Command, CommandResult } from '../repo/checkout/checkout.ts';
import { Draft } from '../repo/draft.ts';
import { matcher, type PathTest } from '../repo/paths.ts';
import { tail } from '../text/cut.ts';
import { findCommands, runnerScripts, type SuiteCommands } from './commands.ts';
import { LARGEST_REPORT } from './reports/read.ts';
import { readRun, type SuiteRun } from './run.ts';

/** For each worker. The runs of a large suite are most of a job's memory. */
const RESULTS_KEPT = 6;

/** The repository's own commands: set-up, the suite and the checks, each on any tree. */
export class Suite {
  /** How often the whole suite has run. */
  runs = 0;
  readonly isReport: PathTest;
  /** The tracked files whose every write counts: protected ones, and a report that comes out as it was committed. */
  readonly #watched: readonly string[];
  readonly #oneAtATime = pLimit(1);
  readonly #results = new Map<string, unknown>();
  /** The tree whose manifests the installed dependencies belong to. */
  #installedFor: string | undefined;

  private constructor(
    private readonly ports: Ports,
    readonly checkout: Checkout,
    readonly commands: SuiteCommands,
    /** Scripts that the commands start. They are protected like a runner's config. */
    readonly scripts: ReadonlySet<string>,
    paths: readonly string[],
  ) {
    this.isReport = matcher(commands.report ? [commands.report] : []);
    this.#watched = paths.filter((path) => scripts.has(path) || ports.scope.protection(path) || this.isReport(path));
  }

  static async open(ports: Ports, commit: string): Promise<Suite> {
    const checkout = await ports.checkout();
    const files = await Draft.open(ports.repo, commit);
    const commands = await findCommands(ports, files, checkout.dependencies.length > 0);
    const scripts = new Set(await runnerScripts(commands.command, Object.values(ports.config.suite.checks), files));
    return new Suite(ports, checkout, commands, scripts, files.paths());
  }

  /** The suite's run on a tree. It runs once a tree, unless `again` is set. */
  run(tree: string, signal: AbortSignal, { again = false, baseline = false } = {}): Promise<SuiteRun> {
    return this.#once(again ? undefined : `${tree} suite`, async () => {
      const { repo, secrets, config } = this.ports;
      const { command, report } = this.commands;
      let printed: Buffer[] | undefined = [];
      let size = 0;
      const onStdout = (chunk: Buffer): void => {
        if ((size += chunk.length) > LARGEST_REPORT) printed = undefined;
        printed?.push(chunk);
      };
      const ran = await this.#execute(tree, {
        line: command,
        kind: baseline ? 'baseline' : 'suite',
        watch: this.#watched,
        signal,
        ...(report ? { collect: [report] } : { onStdout }),
      });
      this.runs += 1;

      const stdout = printed ? [{ name: 'standard output', bytes: Buffer.concat(printed) }] : [];
      const tooLarge = `its report is over the limit of ${LARGEST_REPORT / 2 ** 20} MiB`;
      const missing = report && !ran.tooLarge ? `it wrote no fresh report at ${report}` : tooLarge;
      const context = { root: repo.root, secrets, seconds: config.suite['timeout-seconds'] };
      return readRun(ran, report ? ran.files : stdout, missing, context);
    });
  }

  /** Runs a check or any other command, once a tree. */
  check(tree: string, line: string, signal: AbortSignal, baseline = false): Promise<CommandResult> {
    const kind = baseline ? 'baseline' : 'suite';
    return this.#once(`${tree} command ${line}`, () =>
      this.#execute(tree, { line, kind, signal, watch: this.#watched }),
    );
  }

  /** Runs a command with the tree's own dependencies installed. */
  command(tree: string, command: Command): Promise<CommandResult> {
    return this.#once(undefined, () => this.#execute(tree, command));
  }

  /** Runs a package manager on a tree whose manifest has changed, and gives the lock files that it wrote. */
  install(tree: string, line: string, locks: readonly string[], signal: AbortSignal): Promise<CommandResult> {
    return this.#once(undefined, () => {
      this.#installedFor = undefined;
      return this.checkout.run(tree, { line, kind: 'setup', collect: locks, signal });
    });
  }

  #once<T>(key: string | undefined, work: () => Promise<T>): Promise<T> {
    const known = (): T | undefined => this.#results.get(key ?? '') as T | undefined;
    if (known()) return Promise.resolve(known()!);
    return this.#oneAtATime(async () => {
      const result = known() ?? (await work());
      if (key) this.#results.set(key, result);
      const most = RESULTS_KEPT * this.ports.config.limits.workers;
      for (const old of [...this.#results.keys()].slice(0, -most)) this.#results.delete(old);
      return result;
    });
  }

  async #execute(tree: string, command: Command): Promise<CommandResult> {
    await this.#setUp(tree, command.signal);
    return this.checkout.run(tree, command);
  }

  /** Runs set-up at first, and again for a tree whose manifests differ from those that it last ran for. */
  async #setUp(tree: string, signal: AbortSignal): Promise<void> {
    const { repo, scope, host } = this.ports;
    const { setup } = this.commands;
    if (!setup) return;
    const changes = this.#installedFor && (await repo.changes(this.#installedFor, tree));
    if (changes && !changes.some(({ path }) => scope.isManifest(path))) return;

    host.log(`Running set-up: ${setup}`);
    this.#installedFor = undefined;
    const { code, output } = await this.checkout.run(tree, { line: setup, kind: 'setup', signal });
    const how = code === undefined ? 'timed out' : `failed with exit status ${code}`;
    if (code !== 0) throw new SetUpFailed(`Set-up (suite.setup) ${how}: ${setup}\n\n${tail(output, 4000).trim()}`);
    this.#installedFor = tree;
  }
}

export class SetUpFailed extends OutsideError {}
