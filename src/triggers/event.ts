// An event becomes a request, one short reply or nothing. No API is called, so most deliveries cost nothing.
import { InputError } from '../errors.ts';
import { code, type Markdown, md } from '../markdown/write.ts';
import { readArguments } from './arguments.ts';
import { findCommand, nameInLabel } from './command.ts';
import { type DispatchInputs, fromInputs, withoutBlanks } from './dispatch.ts';
import { COMMENT_ONLY, helpText, nearestJob, noSuchJob } from './help.ts';
import type { JobSpec } from './job-spec.ts';
import { type Payload, payloadSchema, personOf, type SubjectPayload } from './payload.ts';
import { isFromFork, placeOfPullRequest, whyNotHere, whyNotOnPullRequest } from './places.ts';
import { digest, type GitHubRequest, NOTHING, type Reading, textDigest } from './request.ts';

export interface GitHubEvent {
  name: string;
  payload: unknown;
  /** The delivery's id in the App and the run's id in the Action: the key of an event that has none of its own. */
  id: string;
  /** The Action's own inputs. A `job` there is run whatever the event. */
  inputs?: Pick<DispatchInputs, 'job' | 'number' | 'args'>;
}

/** Only someone with write access, or GitHub itself, can cause these. */
const TRUSTED_EVENTS = ['workflow_dispatch', 'repository_dispatch', 'schedule', 'push', 'release'];
const SUBJECT_EVENTS = ['issues', 'pull_request', 'pull_request_target'];
/** Well inside the 65,535 characters of a dispatch. */
const LONGEST_ARGS = 20_000;

/** Throws `InputError` only for a dispatch or an Action input that is malformed. */
export function readEvent(event: GitHubEvent, jobs: readonly JobSpec[]): Reading {
  const payload = payloadSchema.safeParse(event.payload ?? {}).data;
  if (!payload) return NOTHING;
  const { name } = event;
  const { action } = payload;
  if (event.inputs?.job?.trim() || name === 'workflow_dispatch' || name === 'schedule') {
    return readInputs(event, payload, jobs);
  }
  if (name === 'issue_comment' && action === 'created') return readComment(payload, jobs);
  if (SUBJECT_EVENTS.includes(name) && action === 'labeled') return readLabel(event, payload, jobs);
  if (SUBJECT_EVENTS.includes(name) && action === 'closed') return readMerge(payload, jobs);
  return NOTHING;
}

function readComment({ comment, issue, sender }: Payload, jobs: readonly JobSpec[]): Reading {
  const author = personOf(comment?.user === undefined ? sender : comment.user);
  if (!comment || !issue || !author || (sender && !personOf(sender))) return NOTHING;
  const command = findCommand(comment.body ?? '');
  if (!command) return NOTHING;
  const takesText = jobs.find((job) => job.name === command.name)?.argument?.includes('...');
  const request = {
    job: command.name,
    args: takesText ? `${command.args}${command.below}`.trim() : command.args,
    key: `comment-${comment.id}`,
    sender: author,
    ...about(issue, comment.created_at),
  };
  return check(request, jobs, (job) => whyNotOnIssue(job, issue), { authorize: author, comment: comment.id });
}

function readLabel(event: GitHubEvent, payload: Payload, jobs: readonly JobSpec[]): Reading {
  const { label, issue, pull_request: pull } = payload;
  const subject = pull ?? issue;
  const sender = personOf(payload.sender);
  const name = nameInLabel(label?.name ?? '');
  // A label such as `slice:billing` is someone's own, and no mistake.
  if (!subject || !sender || !name || !nearestJob(name, jobs)) return NOTHING;
  // The payload has no id for the event, but labelling moves `updated_at`.
  const key = `label-${digest(subject.number, name, sender, subject.updated_at ?? event.id)}`;
  if (COMMENT_ONLY.includes(name)) {
    const text = md`${code(name)} is not a label. Comment ${code(`/slice ${name}`)} instead.`;
    return { kind: 'reply', reply: { number: subject.number, key, text }, refused: true, authorize: sender };
  }
  const request = { job: name, args: '', key, sender, ...about(subject, subject.updated_at) };
  const whyNot: WhyNot = (job) => (pull ? whyNotOnPullRequest(job, pull) : whyNotOnIssue(job, subject));
  return check(request, jobs, whyNot, { authorize: sender });
}

/** Whoever merged had write access, even a merge queue, so nobody is left to authorize. */
function readMerge({ pull_request: pull, sender }: Payload, jobs: readonly JobSpec[]): Reading {
  if (!pull || placeOfPullRequest(pull) !== 'merged-pull-request' || isFromFork(pull)) return NOTHING;
  const job = jobs.find(({ onMergeOf }) => onMergeOf && pull.head?.ref?.startsWith(onMergeOf));
  if (!job) return NOTHING;
  const { number } = pull;
  const request = { job: job.name, args: '', number, key: `merge-${number}`, sender: personOf(sender) };
  return { kind: 'request', request };
}

function readInputs(event: GitHubEvent, payload: Payload, jobs: readonly JobSpec[]): Reading {
  const sender = personOf(payload.sender);
  const trusted = TRUSTED_EVENTS.includes(event.name);
  if (!trusted && !sender) return NOTHING;
  const subject = payload.pull_request ?? payload.issue;
  const inputs: DispatchInputs = { ...payload.inputs, ...withoutBlanks(event.inputs ?? {}) };
  const cause = payload.action === 'created' && payload.comment ? `comment-${payload.comment.id}` : `run-${event.id}`;
  // One run may use the Action in several steps, and none is a duplicate of another.
  const step = event.inputs?.job?.trim() ? `-${digest(inputs.job, inputs.args).slice(0, 8)}` : '';
  const request = fromInputs(inputs, {
    job: event.name === 'schedule' ? scheduledJob(payload.schedule ?? '') : '',
    args: '',
    key: cause + step,
    sender,
    ...(subject && about(subject, payload.comment?.created_at ?? subject.updated_at)),
  });
  if (!request.job) throw new InputError('The input "job" is blank. Name a job, such as fix-integration.');
  const whyNot: WhyNot = (job) => (request.number ? undefined : whyNotHere(job, 'repository'));
  return check(request, jobs, whyNot, { authorize: trusted ? undefined : sender });
}

/** Told apart by shape, so that a user can move either schedule without editing anything else. */
function scheduledJob(cron: string): string {
  const [, , dayOfMonth = '*'] = cron.trim().split(/\s+/);
  return dayOfMonth.startsWith('*') ? 'retire-session' : 'refresh-learnings';
}

function about(subject: SubjectPayload, at: string | null | undefined): Pick<GitHubRequest, 'number' | 'seen'> {
  const text = typeof subject.title === 'string' ? textDigest(subject) : undefined;
  return { number: subject.number, seen: { head: subject.head?.sha ?? undefined, text, at: at ?? undefined } };
}

type WhyNot = (job: JobSpec) => Markdown | undefined;

function whyNotOnIssue(job: JobSpec, { pull_request: pull, state }: SubjectPayload): Markdown | undefined {
  if (!pull) return whyNotHere(job, 'issue');
  // Older servers do not say here whether it was merged. The pull request itself is checked later.
  if (state === 'closed' && pull.merged_at === undefined && job.places.includes('merged-pull-request')) return;
  return whyNotHere(job, placeOfPullRequest({ state, merged_at: pull.merged_at }));
}

function check(
  request: GitHubRequest,
  jobs: readonly JobSpec[],
  whyNot: WhyNot,
  { authorize, comment }: { authorize?: string; comment?: number },
): Reading {
  const { number, key } = request;
  const job = jobs.find(({ name }) => name === request.job);
  const reply = (text: Markdown): Reading => {
    return { kind: 'reply', reply: { number, key, text }, refused: request.job !== 'help', authorize };
  };
  if (request.job === 'help') return reply(helpText(jobs));
  if (!job && request.job !== 'cancel') return reply(noSuchJob(request.job, jobs));
  const fault = job && (whyNot(job) ?? faultInArguments(job, request.args));
  return fault ? reply(fault) : { kind: 'request', request, comment, authorize };
}

function faultInArguments(job: JobSpec, args: string): Markdown | undefined {
  if (args.length > LONGEST_ARGS) return md`This command is over 20,000 characters. Put the text in the issue instead.`;
  try {
    readArguments(job, args);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return md`${error.message}`;
    throw error;
  }
}
