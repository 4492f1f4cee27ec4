import type { Command } from 'commander';

export function addLearningsCommand(program: Command): void {
  program.command('learnings').description('NOT BUILT YET');
}
