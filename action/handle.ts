// From an event to a job, a short reply or nothing.
import { connect } from '../src/hosts/github/client.ts';
import { jobs } from '../src/jobs/table.ts';
import { md } from '../src/markdown/write.ts';
import { authorize } from '../src/triggers/authorize.ts';
import { readEvent } from '../src/triggers/event.ts';
import { replyOnce } from '../src/triggers/reply.ts';
import { cancelRuns } from '../src/triggers/runs.ts';
import { publishReply } from './publish.ts';
import { log, readSite, readToken, run, type RunEvent } from './runner.ts';

/** Gives the step's exit status. */
export async function handle(event: RunEvent, cancel: AbortSignal): Promise<number> {
  const reading = readEvent(event, jobs);
  if (reading.kind === 'nothing') {
    log('This event asks for no job.');
    return 0;
  }
  const token = readToken();
  const client = connect(readSite(), () => Promise.resolve(`token ${token}`), log);
  const { number, key } = reading.kind === 'reply' ? reading.reply : reading.request;
  const name = reading.kind === 'reply' ? 'help' : reading.request.job;

  const verdict = reading.authorize ? await authorize(client, reading.authorize) : undefined;
  if (verdict && !verdict.allowed) {
    publishReply(
      name,
      'refused',
      'not-allowed',
      verdict.text ?? md`Nothing was run: the sender is no user of this repository.`,
    );
    if (verdict.text) await replyOnce(client, { number, key, text: verdict.text });
    return 0;
  }
  if (reading.kind === 'reply') {
    const { refused, reply } = reading;
    publishReply(name, refused ? 'refused' : 'success', refused ? 'bad-input' : 'done', reply.text);
    await replyOnce(client, reply);
    // With nowhere to reply, only a failed run gets anyone's attention.
    return refused && number === undefined ? 2 : 0;
  }

  const job = jobs.find((candidate) => candidate.name === name);
  if (!job) {
    const { ok, text } = await cancelRuns(client, reading.request, Number(run.id));
    publishReply(name, ok ? 'success' : 'failed', ok ? 'done' : 'infra', text);
    return ok ? 0 : 3;
  }
  const { serveRequest } = await import('./request.ts');
  return serveRequest({ job, request: reading.request, event, client, cancel });
}
