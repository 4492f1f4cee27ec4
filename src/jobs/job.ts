import type { Subject } from '../hosts/host.ts';
import type { Ports } from '../ports.ts';
import type { Report, Status } from '../report/report.ts';
import type { JobArguments, JobSpec } from '../triggers/job-spec.ts';

export type { Ports };

/** A function from a request and its ports to a result. An `InputError`, `OutsideError` or `Stopped` becomes a report. */
export type Run = (request: JobRequest, ports: Ports) => Promise<JobResult>;

export interface Job extends JobSpec {
  /** A job's code is loaded only to run it, so that every door starts quickly. */
  load(): Promise<{ run: Run }>;
}

export interface JobRequest extends JobArguments {
  /** Absent in the terminal and on a schedule. */
  subject?: Subject;
}

export interface JobResult {
  status: Status;
  /** One word or a few with hyphens. `infra` means that something outside failed, and gives exit status 3. */
  stopReason: string;
  report: Report;
  /** The job's own fields of the JSON result. */
  fields?: object;
}
