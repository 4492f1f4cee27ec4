#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { InputError, messageOf } from '../errors.ts';
import { jobs } from '../jobs/table.ts';
import { addJobCommand } from './commands/job.ts';
import { printError } from './output.ts';

const program = new Command('slicewright')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('Run with --help for usage.')
  .exitOverride();

for (const job of jobs) addJobCommand(program, job);

// A reader that goes away, as `head` does, must not end a job halfway.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    printError(messageOf(error));
    process.exitCode = error instanceof InputError ? 2 : 3;
  }
}
