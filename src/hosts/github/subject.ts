import { InputError, OutsideError } from '../../errors.ts';
import { reasonOf, statusOf } from '../../triggers/api.ts';
import type { PullRequestPayload } from '../../triggers/payload.ts';
import { basedIn } from '../../triggers/places.ts';
import { textDigest } from '../../triggers/request.ts';
import type { Client } from './client.ts';
import { visibleText, withoutInvisibles } from './visible-text.ts';

export interface PullRequest extends PullRequestPayload {
  number: number;
  head: Side;
  base: Side;
}

interface Side {
  ref: string;
  sha: string;
  /** `null` once a fork is deleted. */
  repo?: { full_name?: string } | null;
}

export interface Text {
  title?: string | null;
  body?: string | null;
}

/** An issue or pull request as it is now. */
export interface Thread extends Text {
  number: number;
  html_url: string;
  pull?: PullRequest;
}

export async function readThread(client: Client, number: number): Promise<Thread> {
  const { request, owner, repo } = client;
  const absent = (error: unknown): undefined => {
    if ([404, 410].includes(statusOf(error) ?? 0)) return undefined;
    throw new OutsideError(`Cannot read #${number}: ${reasonOf(error)}. Check the workflow's permissions.`);
  };
  const issue = await request('GET /repos/{owner}/{repo}/issues/{issue_number}', {
    owner,
    repo,
    issue_number: number,
  }).catch(absent);
  if (issue && !issue.data.pull_request) return issue.data;
  const pull = await request('GET /repos/{owner}/{repo}/pulls/{pull_number}', {
    owner,
    repo,
    pull_number: number,
  }).catch(absent);
  if (!pull) throw new InputError(`${owner}/${repo} has no issue or pull request #${number}. Check the number.`);
  return { ...pull.data, pull: basedIn(client, pull.data) };
}

/**
 * The title and body as the maintainer saw them. After an edit, the event's own copy serves where the run has one.
 * Without one, a pull request goes on with no text, since its code is the work. An issue's text is the work.
 */
export function seenText(
  thread: Thread,
  seen: string | undefined,
  inEvent: Text | undefined,
): { title: string; body: string; note?: string } {
  const shown = ({ title, body }: Text): { title: string; body: string } => {
    return { title: withoutInvisibles(title ?? '').replace(/<!--.*?-->/g, ''), body: visibleText(body ?? '') };
  };
  if (!seen || textDigest(thread) === seen) return shown(thread);
  const edited = 'The title or description was edited after this job was asked for';
  if (inEvent && textDigest(inEvent) === seen) return { ...shown(inEvent), note: `${edited}. The edit was not read.` };
  if (thread.pull) return { ...shown({}), note: `${edited}, so neither was read.` };
  throw new InputError(`${edited}, so nothing was run. Read it as it is now, and ask again.`);
}
