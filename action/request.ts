// One request, one job, one comment.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, Stopped } from '../src/errors.ts';
import { guessLogin, listMarked } from '../src/hosts/github/comments.ts';
import { linksOf } from '../src/hosts/github/links.ts';
import { ReportComment } from '../src/hosts/github/report-comment.ts';
import { readThread } from '../src/hosts/github/subject.ts';
import { failedToStart, type Outcome } from '../src/jobs/run.ts';
import { renderProgress } from '../src/report/report.ts';
import { whyNotHere, whyNotOnPullRequest } from '../src/triggers/places.ts';
import { replyOnce } from '../src/triggers/reply.ts';
import { type Asked, JobRun } from './job-run.ts';
import { publish, publishReply } from './publish.ts';
import { log, logError, readSite, run, secrets } from './runner.ts';
import { keepReport, noteFinished, noteUnfinished } from './unfinished.ts';

/** A cancelled job has this long to save its work, which leaves time for the report. */
const GRACE_MS = 5500;

/** Gives the step's exit status. */
export async function serveRequest(asked: Asked): Promise<number> {
  const { job, request, client } = asked;
  const { number, key } = request;
  const runUrl = linksOf(readSite(), run.id).run();
  const failure = (error: unknown): Outcome => {
    return failedToStart(
      job.name,
      asked.cancel.aborted && !(error instanceof Stopped) ? new Stopped('cancelled') : error,
      secrets,
      runUrl,
    );
  };
  const jobRun = new JobRun(asked);
  const outcomeOf = (running: Promise<Outcome>): Promise<Outcome> => {
    return Promise.race([running, givenUp(asked.cancel)]).catch(failure);
  };
  const login = await guessLogin(client);

  if (number === undefined) {
    const outcome = await outcomeOf(jobRun.run({ login }));
    await jobRun.close();
    return conclude(outcome);
  }

  const address = { number, key, runUrl, writer: randomBytes(8).toString('hex') };
  const comment = new ReportComment(client, address);
  let outcome: Outcome;
  try {
    const marked = await listMarked(client, number);
    const earlier = marked.find((other) => other.key === key && other.author === login);
    if (earlier && !run.isRepeat) return duplicate();
    if (earlier) comment.adopt(earlier);

    const thread = await readThread(client, number);
    const text = thread.pull ? whyNotOnPullRequest(job, thread.pull) : whyNotHere(job, 'issue');
    if (text) {
      await replyOnce(client, { number, key, text });
      publishReply(job.name, 'refused', 'bad-input', text);
      return 0;
    }

    noteUnfinished({ ...address, job: job.name });
    if (!(await comment.begin(renderProgress(job.name, { activity: 'Starting' }, runUrl)))) return duplicate();
    const author = comment.author ?? login;
    const ownCommits = marked.filter((other) => other.author === author).flatMap((other) => other.commits);
    outcome = await outcomeOf(jobRun.run({ login: author, thread, ownCommits, comment }));
  } catch (error) {
    outcome = failure(error);
  }

  const exitCode = conclude(outcome);
  const [report, commits] = [outcome.result.report, jobRun.commits()];
  keepReport(address, { report, commits });
  const [posted] = await Promise.allSettled([comment.finish(report, commits).then(noteFinished), jobRun.close()]);
  if (posted.status === 'fulfilled') return exitCode;
  logError(messageOf(posted.reason));
  return exitCode || 3;
}

function conclude({ result, exitCode }: Outcome): number {
  publish(result);
  if ('error' in result) logError(messageOf(result.error));
  return exitCode;
}

function duplicate(): number {
  log('Another run has this request already.');
  return 0;
}

async function givenUp(cancel: AbortSignal): Promise<never> {
  if (!cancel.aborted) await once(cancel, 'abort');
  await sleep(GRACE_MS);
  const stopped = new Stopped('cancelled');
  stopped.message += ' It had no time to deliver its work. What reached a checkpoint is kept: ask again to go on.';
  throw stopped;
}
