import { readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import pLimit from 'p-limit';
import type { Config } from '../../config/schema.ts';
import { code, type Markdown, md } from '../../markdown/write.ts';
import type { Secrets } from '../../text/secrets.ts';
import { someOf } from '../../text/words.ts';
import { Draft } from '../draft.ts';
import type { Environment } from '../git.ts';
import type { Repo } from '../repo.ts';
import type { ProcessResult } from '../sandbox/process.ts';
import { removeToolCaches } from '../sandbox/repository.ts';
import { type Launch, Sandbox } from '../sandbox/sandbox.ts';
import type { Scope } from '../scope.ts';
import { Concealer } from './conceal.ts';
import { Disk, type Traces } from './disk.ts';
import { lockCheckout } from './lock.ts';
import { dependenciesIn } from './untracked.ts';
import { writeView } from './view.ts';

export interface Command extends Pick<Launch, 'line' | 'seconds' | 'signal' | 'onStdout'> {
  /** The default is `suite`. Only `setup` leaves files behind, and only untracked ones. */
  kind?: 'setup' | 'baseline' | 'suite';
  /** Globs of files to bring back. Only those that this command wrote count. */
  collect?: readonly string[];
  /** Tracked files on which even a change that was undone must be noticed. */
  watch?: readonly string[];
}

export type CommandResult = ProcessResult & Traces;

export interface CheckoutOptions {
  repo: Repo;
  config: Config;
  scope: Scope;
  secrets: Secrets;
  env: Environment;
  /** The sandbox mode where the config names none. */
  sandbox: 'required' | 'auto';
}

const LARGEST_HIDDEN_FILE = 2 ** 20;
const LOOK_SECONDS = 120;
const DOTENV = /^\.env(?:\.|rc$)|\.env$/;

/** The one working tree where commands run. Each gets its tree put on disk, and leaves the disk as it found it. */
export class Checkout {
  readonly #oneAtATime = pLimit(1);
  readonly #disk: Disk;
  readonly #concealer: Concealer;

  private constructor(
    private readonly options: CheckoutOptions,
    private readonly sandbox: Sandbox,
    private readonly release: () => void,
  ) {
    this.#disk = new Disk(options.repo);
    this.#concealer = new Concealer(options.repo.root, options.scope.hidden);
  }

  /** Takes the working tree, after undoing what a killed run left. Refuses uncommitted changes to tracked files. */
  static async open(options: CheckoutOptions): Promise<Checkout> {
    const { repo, config, env } = options;
    const release = await lockCheckout(join(repo.gitDir, 'slicewright', 'locks'));
    let checkout: Checkout | undefined;
    try {
      checkout = new Checkout(options, await Sandbox.open(repo, config, env, options.sandbox), release);
      await checkout.#learnWhatToConceal(await checkout.#disk.open());
      return checkout;
    } catch (error) {
      await checkout?.close();
      release();
      throw error;
    }
  }

  /** Why commands run without bubblewrap, if they do. */
  get unsandboxed(): string | undefined {
    return this.sandbox.absence;
  }

  /** The folders of installed dependencies, such as node_modules. */
  get dependencies(): string[] {
    return dependenciesIn(this.#disk.untracked);
  }

  /** Whether an untracked or ignored file stands at this path, or in the way of it. */
  isUntracked(path: string): boolean {
    return this.#disk.isUntracked(path);
  }

  /** Runs a command on a tree or commit. Its output is redacted. Throws `Collision` if the tree cannot go on disk. */
  run(tree: string, { kind = 'suite', collect = [], watch = [], ...command }: Command): Promise<CommandResult> {
    return this.#oneAtATime(() => {
      command.signal.throwIfAborted();
      return this.#disk.holding(tree, { kind, collect, watch }, () => this.#launch({ ...command, kind }));
    });
  }

  /** Runs a worker's own command on a read-only copy of the tree's visible files. */
  look(tree: string, line: string, signal: AbortSignal): Promise<ProcessResult> {
    const { repo, scope } = this.options;
    return this.#oneAtATime(async () => {
      const view = await writeView(repo, scope, tree, this.sandbox.scratch);
      return this.#launch({ kind: 'look', line, view, seconds: LOOK_SECONDS, signal });
    });
  }

  /** A command's words as a worker may see them: no hidden file, no .env, and paths from the root. */
  conceal(text: string): string {
    return this.#concealer.conceal(text);
  }

  notes(): Markdown[] {
    const { attic, recovered, unusual, unguarded } = this.#disk.account();
    const place = code(relative(this.options.repo.root, attic));
    return [
      this.unsandboxed !== undefined &&
        md`Commands ran with a clean environment but no sandbox, and workers had no \`run\` tool: ${this.unsandboxed}.`,
      recovered && md`An earlier run was killed. The working tree is restored, and what that run left is in ${place}.`,
      unusual.length > 0 && md`Written while a command ran, and moved to ${place}: ${code(someOf(unusual))}.`,
      unguarded.length > 0 && md`Too large to be put back after each command: ${code(someOf(unguarded))}.`,
    ].filter((note) => note !== false);
  }

  /** Waits for the command that is running, if any, and lets go of the working tree. */
  close(): Promise<void> {
    return this.#oneAtATime(async () => {
      await this.sandbox.close();
      removeToolCaches(this.options.repo.root, this.dependencies);
      await this.#disk.close();
      this.release();
    });
  }

  async #launch(launch: Omit<Launch, 'dependencies'>): Promise<ProcessResult> {
    const { scope, secrets } = this.options;
    const dependencies = this.dependencies.filter((folder) => launch.kind !== 'look' || !scope.hidden(folder));
    const { code, output } = await this.sandbox.run({ ...launch, dependencies });
    return { code, output: secrets.redact(output) };
  }

  async #learnWhatToConceal(head: string): Promise<void> {
    const { repo, scope, secrets } = this.options;
    for (const [path, item] of this.#disk.untracked) {
      if (!DOTENV.test(basename(path)) || item.kind !== 'file' || item.size > LARGEST_HIDDEN_FILE) continue;
      secrets.addVariables(this.#concealer.addDotenv(readFileSync(join(repo.root, path), 'utf8')));
    }
    if (scope.config.hide.length === 0) return;
    const files = await Draft.open(repo, head);
    for (const text of (await files.readAll(files.paths().filter(scope.hidden))).values()) {
      if (text.length <= LARGEST_HIDDEN_FILE) this.#concealer.addFile(text);
    }
  }
}
