import { setOutput } from '@actions/core';
import { fit } from '../src/hosts/github/fit.ts';
import type { Outcome } from '../src/jobs/run.ts';
import type { Markdown } from '../src/markdown/write.ts';
import type { Status } from '../src/report/report.ts';
import { noUsage } from '../src/worker/budget.ts';
import { log, secrets, tryWriting, writeSummary } from './runner.ts';

/** GitHub drops a summary of over 1 MiB whole. */
const LARGEST_SUMMARY = 1_000_000;

/** Gives a result to the step's outputs, its summary and the log, which alone has no limit. */
export function publish(result: Outcome['result']): void {
  tryWriting(() => setOutput('result', JSON.stringify(result)));
  tryWriting(() => setOutput('status', result.status));
  writeSummary(fit(result.report, LARGEST_SUMMARY, undefined, (text) => Buffer.byteLength(text)));
  log(result.report);
}

/** The result of a request that was answered with no job. */
export function publishReply(job: string, status: Status, stopReason: string, text: Markdown): void {
  publish(secrets.redactAll({ job, status, stopReason, report: text.source, usage: noUsage() }));
}
