import { isAbsolute, posix, relative } from 'node:path';
import { CONFIG_PATH } from '../config/read.ts';
import { InputError } from '../errors.ts';
import { code, type Markdown, md } from '../markdown/write.ts';
import type { Ports } from '../ports.ts';
import type { Draft } from '../repo/draft.ts';
import { detectRunner } from './detect.ts';

export interface SuiteCommands {
  command: string;
  report: string | undefined;
  one: string | undefined;
  setup: string | undefined;
  /** Says what was chosen, when the config names no command. */
  note?: Markdown;
}

/** The suite's commands from the config, or else those of the runner that the repository uses. */
export async function findCommands(
  { config, repo }: Pick<Ports, 'config' | 'repo'>,
  files: Draft,
  installed: boolean,
): Promise<SuiteCommands> {
  const { command, report, one, setup } = config.suite;
  if (command) return { command, report: report && reportPath(report, repo.root), one, setup };

  const found = await detectRunner({ paths: files.paths(), read: (path) => files.read(path) });
  if (!found) throw new InputError(`No test runner was found. Set suite.command in ${CONFIG_PATH}.`);
  return {
    command: found.command,
    report: report ? reportPath(report, repo.root) : found.report,
    one: one ?? found.one,
    // Nobody asked for their installed dependencies to be replaced.
    setup: setup ?? (installed ? undefined : found.setup),
    note: md`\`suite.command\` is not set, so ${found.runner} was detected and run as ${code(found.command)}.`,
  };
}

function reportPath(given: string, root: string): string {
  const path = posix.normalize(isAbsolute(given) ? relative(root, given) : given);
  if (path.split('/')[0] !== '..') return path;
  throw new InputError(`suite.report is outside the repository: ${given}. Have the runner write it inside.`);
}

/** A word of a file's name. `checkout.js` and `runtime.js` have none. */
const RUNS_TESTS = /^(?:run|(?:run|unit|all|type)?(?:test|suite|spec|check)(?:s|er|runner)?|runner|integration|e2e)$/i;
const BETWEEN_WORDS = /[-_.]|(?<=[a-z])(?=[A-Z])/;
/** A command that does nothing but start one script. */
const SOLE_SCRIPT =
  /^(?:\w+=\S* )*(?:(?:npx )?(?:node|tsx|ts-node|bun|(?:ba)?sh|python3?|ruby) (?:--\S+ )*)?([\w./-]+)(?:[^&;|]|>&)*$/;

/**
 * The tracked scripts that are part of the runner: one that is all that the suite's command starts, and those in any
 * command whose names say so, such as `scripts/run-tests.js`. Others may be the app itself.
 */
export async function runnerScripts(command: string, checks: readonly string[], files: Draft): Promise<string[]> {
  const wordsOf = (text: string): string[] => text.split(/[\s'"=;&|()]+/).filter(Boolean);
  const scripts = await packageScripts(files);
  const words = new Set([command, ...checks].flatMap(wordsOf));
  for (const word of words) for (const next of wordsOf(scripts.get(word) ?? '')) words.add(next);
  const named = [...words].filter((word) =>
    posix
      .basename(word)
      .split(BETWEEN_WORDS)
      .some((part) => RUNS_TESTS.test(part)),
  );
  const line =
    scripts.get(/^(?:npm|pnpm|yarn)(?: run| -s| --silent)* (\S+)$/.exec(command.trim())?.[1] ?? '') ?? command;
  // With --test, Node is the runner, and what follows may be source that holds its own tests.
  const sole = line.includes(' --test') ? [] : (SOLE_SCRIPT.exec(line.trim())?.slice(1) ?? []);
  return [...named, ...sole].map((word) => posix.normalize(word)).filter((path) => files.has(path));
}

async function packageScripts(files: Draft): Promise<Map<string, string>> {
  try {
    const { scripts = {} } = JSON.parse((await files.read('package.json'))?.trim() ?? '{}') as { scripts?: object };
    return new Map(Object.entries(scripts).map(([name, line]) => [name, String(line)]));
  } catch {
    return new Map();
  }
}
