import type { Command } from 'commander';

export function addResultsCommand(program: Command): void {
  program.command('results').description('NOT BUILT YET');
}
