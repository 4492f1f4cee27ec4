import type { Command } from 'commander';
import { Repo } from '../../repo/repo.ts';
import { init, type InitOptions, type InitResult } from '../../setup/init.ts';
import { DEFAULT_ACTION } from '../../setup/workflow.ts';
import { print, printError } from '../output.ts';

const OUTCOMES = {
  written: 'written',
  replaced: 'replaced',
  unchanged: 'already up to date',
  kept: 'exists, so it was left alone (--force overwrites it)',
};

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('Find the test runner, and write the config and the workflow')
    .option('--app', 'write the dispatch-only workflow, for use with the App')
    .option('--action <OWNER/REPO@REF>', 'where the Action is on GitHub', DEFAULT_ACTION)
    .option('--force', 'overwrite the files if they exist')
    .option('--json', 'print one JSON object')
    .action(async (options: InitOptions & { json?: boolean }) => {
      const result = await init(await Repo.open(process.cwd(), process.env), options);
      const outcomes = result.files.map(({ outcome }) => outcome);
      const refused = outcomes.includes('kept') && !outcomes.includes('written');
      print(options.json, result, describe(refused ? { ...result, next: [] } : result));
      if (!refused) return;
      printError('Nothing was written, since the files exist. Delete the one to write anew, or give --force for both.');
      process.exitCode = 2;
    });
}

function describe({ runner, layout, files, next }: InitResult): string {
  return [
    `Test runner: ${runner ?? 'none found'}`,
    ...(layout.length > 0 ? [`Source: ${layout.join(', ')}`] : []),
    ...files.map(({ path, outcome }) => `${path}: ${OUTCOMES[outcome]}`),
    ...(next.length > 0 ? ['', 'Next:'] : []),
    ...next.map((step, index) => `  ${index + 1}. ${step}`),
  ].join('\n');
}
