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

const RUNS_TESTS = /test|suite|spec|run|check|integration|e2e/i;

/** The tracked scripts that these commands start, such as `scripts/run-tests.js`. They are part of the runner. */
export async function runnerScripts(commands: readonly string[], files: Draft): Promise<string[]> {
  const wordsOf = (text: string): string[] => text.split(/[\s'"=;&|()]+/).filter(Boolean);
  const scripts = await packageScripts(files);
  const words = new Set(commands.flatMap(wordsOf));
  for (const word of words) for (const next of wordsOf(scripts.get(word) ?? '')) words.add(next);
  return [...words]
    .map((word) => posix.normalize(word))
    .filter((path) => files.has(path) && RUNS_TESTS.test(posix.basename(path)));
}

async function packageScripts(files: Draft): Promise<Map<string, string>> {
  try {
    const { scripts = {} } = JSON.parse((await files.read('package.json'))?.trim() ?? '{}') as { scripts?: object };
    return new Map(Object.entries(scripts).map(([name, line]) => [name, String(line)]));
  } catch {
    return new Map();
  }
}
