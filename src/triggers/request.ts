import { createHash } from 'node:crypto';
import type { Markdown } from '../markdown/write.ts';

/** A request for a job on GitHub, as read from an event or from the App's dispatch. */
export interface GitHubRequest {
  /** A job's name, or `cancel`. */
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
    /** A digest of the issue's title and body. */
    text?: string;
    /** When they asked, as an ISO date. A comment's payload names no head, so this may be all that there is. */
    at?: string;
  };
}

/** One short comment, in place of a job. */
export interface Reply {
  /** Absent on a manual run with no number, where the text can only go to the log. */
  number?: number;
  key: string;
  text: Markdown;
}

/** What an event asks for. Where `authorize` names a login, nothing is done until that user proves to have write access. */
export type Reading =
  | { kind: 'nothing' }
  /** `refused` is false for `help`, where the reply is what was asked for. */
  | { kind: 'reply'; reply: Reply; refused: boolean; authorize?: string }
  /** `comment` is the id of the comment that asked. */
  | { kind: 'request'; request: GitHubRequest; comment?: number; authorize?: string };

export const NOTHING: Reading = { kind: 'nothing' };

export function digest(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}

/** The digest in `seen.text`. */
export function textDigest(issue: { title?: string | null; body?: string | null }): string {
  return digest(issue.title ?? '', (issue.body ?? '').replaceAll('\r\n', '\n'));
}
