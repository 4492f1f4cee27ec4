#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { InputError, messageOf } from '../errors.ts';
import { jobs } from '../jobs/table.ts';
import { addDoctorCommand } from './commands/doctor.ts';
import { addInitCommand } from './commands/init.ts';
import { addJobCommand } from './commands/job.ts';
import { addLearningsCommand } from './commands/learnings.ts';
import { addResultsCommand } from './commands/results.ts';
import { printError } from './output.ts';

const program = new Command('slicewright')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('Run with --help for usage.')
  .exitOverride();

for (const job of jobs) addJobCommand(program, job);
addInitCommand(program);
addDoctorCommand(program);
addResultsCommand(program);
addLearningsCommand(program);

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
