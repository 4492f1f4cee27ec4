import type { Config } from '../config/schema.ts';
import { InputError, messageOf, OutsideError, Stopped } from '../errors.ts';
import type { Host } from '../hosts/host.ts';
import { code, type Content, fence, md } from '../markdown/write.ts';
import { Checkout } from '../repo/checkout/checkout.ts';
import type { Environment } from '../repo/git.ts';
import type { Repo } from '../repo/repo.ts';
import { Scope } from '../repo/scope.ts';
import { type Footer, renderReport, type Status } from '../report/report.ts';
import type { Secrets } from '../text/secrets.ts';
import { Budget, noUsage, type Usage } from '../worker/budget.ts';
import { Calls } from '../worker/calls.ts';
import type { Model } from '../worker/model.ts';
import { Workers } from '../worker/workers.ts';
import type { Job, JobRequest, JobResult, Ports } from './job.ts';

/** What the CLI or the Action brings to a job. */
export interface Door {
  config: Config;
  repo: Repo;
  host: Host;
  model: Model;
  /** Already holds the door's own keys and tokens. */
  secrets: Secrets;
  /** Where `suite.env` takes its values from. */
  env: Environment;
  /** The sandbox mode where the config names none. */
  sandbox: 'required' | 'auto';
  /** Aborts on SIGINT or SIGTERM. */
  cancel: AbortSignal;
}

export interface Outcome {
  /** The public JSON result, with the job's own fields beside these. It is redacted. */
  result: { job: string; status: Status; stopReason: string; report: string; usage: Usage };
  exitCode: 0 | 1 | 2 | 3;
}

/** Runs a job to its one report. It does not throw: whatever goes wrong is in the report. */
export async function runJob(job: Job, request: JobRequest, door: Door): Promise<Outcome> {
  const { config, repo, host, secrets } = door;
  const started = performance.now();
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(new Stopped('time')), config.limits.minutes * 60_000);
  const cancel = (): void => stop.abort(new Stopped('cancelled'));
  door.cancel.addEventListener('abort', cancel);
  if (door.cancel.aborted) cancel();
  secrets.addVariables(Object.fromEntries(config.suite.env.map((name) => [name, door.env[name]])));

  const log = (line: string): void => host.log(line);
  const budget = new Budget(config);
  const calls = new Calls(door.model, budget, config.limits.workers, log);
  const scope = new Scope(config.scope);
  let opening: Promise<Checkout> | undefined;
  const ports: Ports = {
    config,
    scope,
    repo,
    host,
    workers: new Workers(calls, config, secrets, stop.signal, log),
    secrets,
    now: () => new Date(),
    signal: stop.signal,
    checkout: () => (opening ??= Checkout.open({ ...door, scope })),
  };

  const result = await job
    .load()
    .then(({ run }) => run(request, ports))
    .catch(resultOf);
  // Ends any worker that a failed job left running.
  cancel();
  clearTimeout(timer);
  const checkout = await opening?.catch(() => undefined);
  await checkout?.close();

  const notes = [
    ...(result.report.notes ?? []),
    ...(checkout?.notes() ?? []),
    ...host.notes(),
    ...[...budget.unpriced].map(unpricedNote),
  ];
  const usage = { ...budget.usage, costUsd: Number(budget.usage.costUsd.toFixed(6)) };
  const footer = { usage, seconds: (performance.now() - started) / 1000, runUrl: host.links.run() };
  return conclude(job.name, { ...result, report: { ...result.report, notes } }, footer, secrets);
}

/** The outcome of a request that failed before its job could start. */
export function failedToStart(job: string, error: unknown, secrets: Secrets, runUrl?: string): Outcome {
  return conclude(job, resultOf(error), { usage: noUsage(), seconds: 0, runUrl }, secrets);
}

function conclude(job: string, result: JobResult, footer: Footer, secrets: Secrets): Outcome {
  const { status, stopReason, fields } = result;
  const report = renderReport(job, status, result.report, footer);
  const short = stopReason === 'infra' || stopReason === 'error' ? 3 : 1;
  return {
    result: secrets.redactAll({ job, status, stopReason, report, usage: footer.usage, ...fields }),
    exitCode: status === 'success' ? 0 : status === 'refused' ? 2 : short,
  };
}

function resultOf(error: unknown): JobResult {
  const ended = (status: Status, stopReason: string, headline: string, text = messageOf(error)): JobResult => {
    const body = text.includes('\n') ? fence(text) : md`${text}`;
    return { status, stopReason, report: { headline, body }, fields: { error: messageOf(error) } };
  };
  if (error instanceof InputError) return ended('refused', 'bad-input', 'cannot go ahead');
  if (error instanceof Stopped) return ended('failed', error.reason, 'stopped early');
  if (error instanceof OutsideError) return ended('failed', 'infra', 'something outside failed');
  return ended('failed', 'error', 'an unexpected error, which is worth reporting', (error as Error).stack);
}

function unpricedNote(model: string): Content {
  return md`${code(model)} has no price under \`models.prices\`, so it was counted at the highest known price.`;
}
