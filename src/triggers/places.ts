import { code, join, type Markdown, md } from '../markdown/write.ts';
import type { Api } from './api.ts';
import type { JobSpec, Place } from './job-spec.ts';
import type { PullRequestPayload } from './payload.ts';

/** No job runs on a pull request that was closed unmerged. */
export type Whereabouts = Place | 'closed-pull-request';

const WORDS: Record<Whereabouts, string> = {
  issue: 'an issue',
  'open-pull-request': 'an open pull request',
  'merged-pull-request': 'a merged pull request',
  'closed-pull-request': 'a closed pull request',
  repository: 'the whole repository',
};

export function placeOfPullRequest(pull: PullRequestPayload): Whereabouts {
  if (pull.merged || pull.merged_at) return 'merged-pull-request';
  return pull.state === 'closed' ? 'closed-pull-request' : 'open-pull-request';
}

/** Where a comment can ask for a job, as in "an issue or an open pull request". */
export function placesInWords(job: JobSpec): string {
  const words = job.places.filter((place) => place !== 'repository').map((place) => WORDS[place]);
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words) || WORDS.repository;
}

/** Why a job cannot run in a place and what to do instead, or nothing if it can. */
export function whyNotHere(job: JobSpec, place: Whereabouts): Markdown | undefined {
  if (job.places.some((allowed) => allowed === place)) return undefined;
  const where = placesInWords(job);
  if (place === 'repository') return md`${code(job.name)} runs on ${where}. Give its number in the \`number\` input.`;
  const reopens = place === 'closed-pull-request' && job.places.includes('open-pull-request');
  const command = code(`/slice ${job.name}`);
  return join(
    [
      md`${code(job.name)} runs on ${where}, and this is ${WORDS[place]}.`,
      reopens ? md`Reopen it and comment ${command} again.` : md`Comment ${command} there.`,
      md`\`/slice help\` lists the jobs.`,
    ],
    ' ',
  );
}

/** Names the base's repository where the server left it out, so that a fork is still told from it. */
export function basedIn<Pull extends PullRequestPayload>({ owner, repo }: Api, pull: Pull): Pull {
  return pull.base?.repo?.full_name
    ? pull
    : { ...pull, base: { ...pull.base, repo: { full_name: `${owner}/${repo}` } } };
}

export function isFromFork({ head, base }: PullRequestPayload): boolean {
  const [from, into] = [head?.repo?.full_name, base?.repo?.full_name];
  if (from && into) return from.toLowerCase() !== into.toLowerCase();
  return head?.repo === null || head?.repo?.fork === true;
}

/** Why a job cannot run on a pull request: its state, a deleted head, or code from a fork. */
export function whyNotOnPullRequest(job: JobSpec, pull: PullRequestPayload): Markdown | undefined {
  const place = placeOfPullRequest(pull);
  const misplaced = whyNotHere(job, place);
  if (misplaced || place !== 'open-pull-request') return misplaced;
  if (pull.head?.repo === null) {
    return md`The head of this pull request was deleted along with its fork. Push the work to a branch of this repository and open a pull request from there.`;
  }
  if (!job.runsCode || !isFromFork(pull)) return undefined;
  return md`${code(job.name)} runs a pull request's code, and never does so for a fork. Review the change, push it to a branch of this repository and ask on a pull request from there.`;
}
