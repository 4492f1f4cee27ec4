import type { Subject } from '../hosts/host.ts';
import type { Ports } from '../ports.ts';
import type { Report, Status } from '../report/report.ts';
import type { JobArguments, JobSpec } from '../triggers/job-spec.ts';

export type { Ports };

/** A function from a request and its ports to a result. */
export interface Job extends JobSpec {
  /** May throw `InputError`, `OutsideError` or `Stopped`: each becomes a report. */
  run(request: JobRequest, ports: Ports): Promise<JobResult>;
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
