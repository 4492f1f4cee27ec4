import type { Config } from '../config/schema.ts';
import type { Host, Subject } from '../hosts/host.ts';
import type { Repo } from '../repo/repo.ts';
import type { Scope } from '../repo/scope.ts';
import type { Report, Status } from '../report/report.ts';
import type { Secrets } from '../text/secrets.ts';
import type { JobArguments, JobSpec } from '../triggers/job-spec.ts';
import type { Workers } from '../worker/workers.ts';

/** A function from a request and its ports to a result. */
export interface Job extends JobSpec {
  /** May throw `InputError`, `OutsideError` or `Stopped`: each becomes a report. */
  run(request: JobRequest, ports: Ports): Promise<JobResult>;
}

export interface JobRequest extends JobArguments {
  /** Absent in the terminal and on a schedule. */
  subject?: Subject;
}

/** All that a job knows of the world. */
export interface Ports {
  config: Config;
  scope: Scope;
  repo: Repo;
  host: Host;
  workers: Workers;
  secrets: Secrets;
  now: () => Date;
  /** Aborts, with a `Stopped` as its reason, when the time is up or the run is cancelled. */
  signal: AbortSignal;
}

export interface JobResult {
  status: Status;
  /** One word or a few with hyphens. `infra` means that something outside failed, and gives exit status 3. */
  stopReason: string;
  report: Report;
  /** The job's own fields of the JSON result. */
  fields?: object;
}
