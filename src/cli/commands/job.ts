import { homedir } from 'node:os';
import { type Command, Option } from 'commander';
import { messageOf } from '../../errors.ts';
import { keepHeapSmall } from '../../heap.ts';
import { terminalHost } from '../../hosts/terminal/terminal.ts';
import type { Job, JobRequest } from '../../jobs/job.ts';
import { failedToStart, type Outcome, runJob } from '../../jobs/run.ts';
import { Repo } from '../../repo/repo.ts';
import { cancelOnSignals } from '../../signals.ts';
import { decode } from '../../text/decode.ts';
import { Secrets } from '../../text/secrets.ts';
import { anthropicModel } from '../../worker/anthropic.ts';
import { readInput, readLocalConfig } from '../files.ts';
import { print, printError } from '../output.ts';

const LARGEST_REQUEST = 2 ** 20;

/** `slicewright JOB`, from the job's own description of itself. */
export function addJobCommand(program: Command, job: Job): void {
  const command = program.command(job.name).description(job.summary).helpGroup('Jobs:');
  if (job.argument) command.arguments(job.argument);
  for (const [name, { help, value, repeats }] of Object.entries(job.options ?? {})) {
    const option = new Option(value ? `--${name} <${value}>` : `--${name}`, help);
    if (repeats) option.argParser((next: string, earlier: string[] | undefined) => [...(earlier ?? []), next]);
    command.addOption(option);
  }
  command.option('--json', 'print one JSON object in place of the report').action(async () => {
    const secrets = new Secrets();
    const { result, exitCode } = await run(job, command, secrets).catch((e) => failedToStart(job.name, e, secrets));
    if ('error' in result) printError(messageOf(result.error));
    print(command.opts<{ json?: boolean }>().json, result, result.report);
    process.exitCode = exitCode;
  });
}

async function run(job: Job, command: Command, secrets: Secrets): Promise<Outcome> {
  const { env } = process;
  for (const name of ['ANTHROPIC_API_KEY', 'ANTHROPIC_AUTH_TOKEN', 'GITHUB_TOKEN', 'GH_TOKEN']) secrets.add(env[name]);
  const request = await requestOf(job, command);
  if (job.runsCode) keepHeapSmall();
  const cancel = cancelOnSignals();
  const repo = await Repo.open(process.cwd(), env);
  const config = await readLocalConfig(repo.root);
  const host = await terminalHost(repo, { cwd: process.cwd(), home: homedir() }, process.stderr, secrets);
  const model = anthropicModel({
    apiKey: env.ANTHROPIC_API_KEY?.trim(),
    baseUrl: env.ANTHROPIC_BASE_URL,
    keyAdvice: 'Set ANTHROPIC_API_KEY to a valid key.',
  });
  try {
    return await runJob(job, request, { config, repo, host, model, secrets, env, sandbox: 'auto', cancel });
  } finally {
    host.close();
  }
}

async function requestOf(job: Job, command: Command): Promise<JobRequest> {
  const options: Record<string, true | string | string[]> = {};
  for (const option of command.options) {
    const [name, key] = [option.name(), option.attributeName()];
    const spec = job.options?.[name];
    if (!spec || command.getOptionValueSource(key) !== 'cli') continue;
    const value = command.getOptionValue(key) as string | string[];
    if (spec.readsFile) options[name] = decode(await readInput(String(value), LARGEST_REQUEST));
    else options[name] = spec.value ? value : true;
  }
  return { words: command.args, options };
}
