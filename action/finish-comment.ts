import { connect } from '../src/hosts/github/client.ts';
import { listMarked } from '../src/hosts/github/comments.ts';
import { ReportComment } from '../src/hosts/github/report-comment.ts';
import { blocks, code, link, md } from '../src/markdown/write.ts';
import { log, readSite, readToken, writeSummary } from './runner.ts';
import { readKeptReport, type Unfinished } from './unfinished.ts';

/** Posts the report that `main` could not, or says that there is none. */
export async function finishComment(unfinished: Unfinished): Promise<void> {
  const client = connect(readSite(), () => Promise.resolve(`token ${readToken()}`), log);
  const found = (await listMarked(client, unfinished.number)).find(({ writer }) => writer === unfinished.writer);
  if (found?.state !== 'running') return;
  const kept = readKeptReport(unfinished);
  const report = kept?.report ?? diedReport(unfinished);
  if (!kept) writeSummary(report);
  const comment = new ReportComment(client, unfinished);
  comment.adopt(found);
  await comment.finish(report, kept?.commits);
  log('Finished the comment of a job that could not.');
}

function diedReport({ job, runUrl }: Unfinished): string {
  return blocks(
    md`## ❌ ${job}: stopped before it could report`,
    md`The job was killed, as happens when a runner is out of time or memory. ${link("The run's log", runUrl)} shows how far it got.`,
    md`**Next:** comment ${code(`/slice ${job}`)} again. Work that reached a checkpoint is kept, and the job goes on from there.`,
  ).source;
}
