import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.ts';
import { checkLearning, type Problem } from '../../learnings/check.ts';
import { KnownPaths } from '../../learnings/known-paths.ts';
import { isStale, titleOf } from '../../learnings/learning.ts';
import { search } from '../../learnings/search/search.ts';
import { pathsOnDisk, readStoreOnDisk } from '../../learnings/working-tree.ts';
import { oneLine } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import { readLocalConfig } from '../files.ts';
import { print, printError } from '../output.ts';

const MATCHES_SHOWN = 5;

interface Options {
  json?: boolean;
}

export function addLearningsCommand(program: Command): void {
  const learnings = program.command('learnings').description('Search or check the learnings, with no model');
  learnings
    .command('search')
    .description('List the five learnings that best match a text')
    .argument('<TEXT...>')
    .option('--json', 'print one JSON object')
    .action((words: string[], options: Options) => searchStore(words.join(' '), options));
  learnings
    .command('check')
    .description('List schema faults, values that YAML cuts short, and dead paths and links')
    .option('--json', 'print one JSON object')
    .action(checkStore);
}

async function searchStore(query: string, { json }: Options): Promise<void> {
  if (!query.trim()) throw new InputError('Give some text to search for, as in: learnings search "login times out".');
  const { root, folder } = await locateStore();
  const { learnings, skipped } = readStoreOnDisk(root, folder);
  for (const [path, why] of skipped) printError(`${path}: ${why}`);

  const best = search(learnings, query).slice(0, MATCHES_SHOWN);
  const matches = best.map(({ learning, score }) => {
    return { path: learning.path, title: titleOf(learning), score: Number(score.toPrecision(4)) };
  });
  const lines = matches.map(({ path, title, score }, i) => {
    const mark = isStale(best[i]!.learning) ? ' (stale)' : '';
    return `${score.toFixed(1).padStart(5)}  ${title}${mark}\n       ${oneLine(path)}`;
  });
  print(json, { matches }, lines.join('\n') || `No match among ${count(learnings.length, 'learning')} in ${folder}.`);
}

async function checkStore({ json }: Options): Promise<void> {
  const { root, folder } = await locateStore();
  const { learnings, skipped } = readStoreOnDisk(root, folder);
  const known = new KnownPaths(learnings.length > 0 ? pathsOnDisk(root) : []);
  const problems = [
    ...[...skipped].map(([path, message]): Problem => ({ path, line: 1, kind: 'schema', message })),
    ...learnings.flatMap((learning) => checkLearning(learning, known)),
  ];
  const files = learnings.length + skipped.size;
  const lines = problems.map(({ path, line, kind, message }) => oneLine(`${path}:${line}: ${kind}: ${message}`));
  const total = `Checked ${count(files, 'learning')} in ${folder}: ${count(problems.length, 'problem')}.`;
  print(json, { files, problems }, [...lines, total].join('\n'));
  process.exitCode = problems.length > 0 ? 1 : 0;
}

/** The nearest folder, from here up to the repository's root, that holds a store. */
async function locateStore(): Promise<{ root: string; folder: string }> {
  for (let root = process.cwd(); ; root = dirname(root)) {
    const { folder } = (await readLocalConfig(root)).learnings;
    if (existsSync(join(root, folder)) || existsSync(join(root, '.git'))) return { root, folder };
    if (dirname(root) === root) return { root: process.cwd(), folder };
  }
}
