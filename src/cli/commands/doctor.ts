import { homedir } from 'node:os';
import type { Command } from 'commander';
import { CONFIG_PATH, readConfig } from '../../config/read.ts';
import { InputError } from '../../errors.ts';
import { terminalHost } from '../../hosts/terminal/terminal.ts';
import type { Job, Run } from '../../jobs/job.ts';
import { type Door, runJob } from '../../jobs/run.ts';
import { Repo } from '../../repo/repo.ts';
import type { Check } from '../../setup/doctor/check.ts';
import { checkConfig, checkWorkflow } from '../../setup/doctor/files.ts';
import { checkKey, checkSandbox } from '../../setup/doctor/machine.ts';
import { checkSuite, suiteFault } from '../../setup/doctor/suite.ts';
import { workingFiles } from '../../setup/project.ts';
import { cancelOnSignals } from '../../signals.ts';
import { Secrets } from '../../text/secrets.ts';
import { count } from '../../text/words.ts';
import { anthropicModel } from '../../worker/anthropic.ts';
import { readLocalConfig } from '../files.ts';
import { print } from '../output.ts';

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('Check the config, the suite, the sandbox and the key, and give the fix for each fault')
    .option('--json', 'print one JSON object')
    .action(async ({ json }: { json?: boolean }) => {
      const secrets = new Secrets();
      secrets.add(process.env.ANTHROPIC_API_KEY);
      const checks = secrets.redactAll(await examine(secrets));
      const faults = checks.filter(({ status }) => status === 'fault');
      const verdict = faults.length > 0 ? `${count(faults.length, 'fault')} to mend.` : 'Ready.';
      print(json, { ok: faults.length === 0, checks }, [...checks.map(describe), '', verdict].join('\n'));
      if (faults.length > 0) process.exitCode = faults.some(({ name }) => name === 'config') ? 2 : 1;
    });
}

/** No fault hides another: all that can be checked is. */
async function examine(secrets: Secrets): Promise<Check[]> {
  const { env } = process;
  const cancel = cancelOnSignals();
  const repo = await Repo.open(process.cwd(), env);
  const project = await workingFiles(repo);
  const read = await readLocalConfig(repo.root).catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  const config = read instanceof InputError ? readConfig(undefined) : read;
  const model = anthropicModel({
    apiKey: env.ANTHROPIC_API_KEY?.trim(),
    baseUrl: env.ANTHROPIC_BASE_URL,
    keyAdvice: 'Set ANTHROPIC_API_KEY to a valid key.',
  });
  const others = await Promise.all([
    checkWorkflow(project),
    checkSandbox(config, env),
    checkKey(config, model, cancel),
  ]);
  if (read instanceof InputError) {
    return [
      { name: 'config', status: 'fault', detail: read.message, fix: `Edit ${CONFIG_PATH}.` },
      ...others,
      { name: 'suite', status: 'skipped', detail: 'It needs a valid config.' },
    ];
  }
  const door = { config, repo, model, secrets, env, cancel, sandbox: 'auto' as const };
  const suite = await trySuite(door).catch((error: unknown) => [suiteFault(error)]);
  return [...checkConfig(config, project, env), ...others, ...suite];
}

/** In the frame of a job, which lends it the checkout and puts the working tree back whatever happens. */
async function trySuite(door: Omit<Door, 'host'>): Promise<Check[]> {
  const host = await terminalHost(door.repo, { cwd: process.cwd(), home: homedir() }, process.stderr, door.secrets);
  let checks: Check[] = [];
  const run: Run = async (_request, ports) => {
    checks = await checkSuite(ports);
    return { status: 'success', stopReason: 'done', report: { headline: '' } };
  };
  const job: Job = { name: 'doctor', summary: '', places: [], load: () => Promise.resolve({ run }) };
  await runJob(job, { words: [], options: {} }, { ...door, host }).finally(() => host.close());
  return checks;
}

function describe(check: Check): string {
  const lines = `${check.name}: ${check.detail}${'fix' in check ? `\nFix: ${check.fix}` : ''}`;
  return `${check.status.padEnd(9)}${lines.replaceAll('\n', `\n${' '.repeat(9)}`)}`;
}
