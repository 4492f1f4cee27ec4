import * as z from 'zod';
import { audit } from './audit.ts';
import { deepen } from './deepen.ts';
import { harden } from './harden.ts';
import { learnings } from './learnings.ts';
import { models } from './models.ts';
import { planning } from './planning.ts';
import { research } from './research.ts';
import { command, names, section } from './shapes.ts';

const suite = section({
  command: command.optional().describe('Runs the whole suite. Without it, the test runner is detected.'),
  report: command.optional().describe('Path or glob of the report. Without it, standard output is read.'),
  one: command.optional().describe('Runs one test, for workers only. {name} and {file} are filled in.'),
  setup: command.optional().describe('Runs once, before the baseline.'),
  checks: z.record(z.string(), command).default({}).describe('Named commands that must keep passing.'),
  env: names.describe('Names of the variables that commands may see.'),
  'timeout-seconds': z.number().positive().max(86_400).default(900).describe('The longest that one command may run.'),
});

const scope = section({
  write: names.describe('Globs that a draft may change. Empty means all that is not protected.'),
  protect: names.describe('Globs added to the built-in protected list: readable, never changed.'),
  unprotect: names.describe('Globs lifted from the built-in protected list.'),
  hide: names.describe('Globs that workers cannot even read.'),
});

const limits = section({
  iterations: z.int().positive().default(30).describe('The most fixers that one fix loop starts.'),
  workers: z.int().positive().max(32).default(4).describe('How many workers think at once.'),
  turns: z.int().positive().default(50).describe('The most model calls that one worker makes.'),
  'budget-usd': z.number().positive().default(10).describe('The most that one job spends on the model.'),
  minutes: z.number().positive().max(7200).default(300).describe('The longest that one job runs.'),
});

const plans = section({
  branch: command.default('plans').describe('The orphan branch that holds the plans.'),
  domains: z.record(z.string(), z.string()).default({}).describe('Maps a tag to the slice that collects its work.'),
});

const sandbox = section({
  mode: z
    .enum(['required', 'auto', 'off'])
    .optional()
    .describe('Whether commands run under bubblewrap. The default is auto in the CLI and required in the Action.'),
  network: z.boolean().default(true).describe('Whether the suite and checks reach the network and loopback services.'),
  read: names.describe('Further paths that commands may read.'),
  write: names.describe('Further paths that set-up, the suite and checks may write.'),
});

export const configSchema = z.strictObject({
  suite,
  scope,
  limits,
  models,
  plans,
  sandbox,
  planning,
  audit,
  harden,
  learnings,
  deepen,
  research,
});

export type Config = z.output<typeof configSchema>;
