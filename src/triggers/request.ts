/** A request for a job on GitHub, as read from an event or from the App's dispatch. */
export interface GitHubRequest {
  /** A job's name, or `cancel` or `help`. */
  job: string;
  /** The rest of the command, as typed. */
  args: string;
  /** The issue or pull request. A schedule has none. */
  number?: number;
  /** The same for every delivery of one comment or label event, so that one request makes one job. */
  key: string;
  /** The login of whoever asked. */
  sender?: string;
  /** What the maintainer saw when they asked. */
  seen?: {
    /** The pull request's head commit. */
    head?: string;
    /** A digest of the title and body. */
    text?: string;
  };
}
