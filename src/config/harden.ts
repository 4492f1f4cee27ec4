import * as z from 'zod';
import { command, names, section } from './shapes.ts';

export const harden = section({
  'max-crap': z.number().min(1).default(30).describe('The gate: the highest CRAP score that a function may have.'),
  coverage: command
    .optional()
    .describe('Runs the tests and writes a coverage report. Without it, the suite is run, with coverage if detected.'),
  'coverage-report': command
    .optional()
    .describe('Path or glob of the lcov, Cobertura or Istanbul JSON report. Without it, the usual names are tried.'),
  mutation: command
    .optional()
    .describe('Runs mutation testing. {files} and {ranges} are filled in. Without it, no tests are added.'),
  'mutation-report': command
    .default('reports/mutation/mutation.json')
    .describe('Path or glob of the mutation-testing JSON report.'),
  exclude: names.describe('Globs of source files that are not measured, such as generated code.'),
  rounds: z.int().positive().default(8).describe('The most rounds of adding tests.'),
});
