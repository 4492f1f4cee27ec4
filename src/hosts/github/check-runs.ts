import { clip } from '../../text/cut.ts';
import { ONCE } from '../../triggers/api.ts';
import type { CheckRun } from '../host.ts';
import type { Client } from './client.ts';
import { fit, LONGEST_BODY } from './fit.ts';

const ANNOTATIONS_PER_REQUEST = 50;
const MOST_ANNOTATIONS = 1000;
const LONGEST_MESSAGE = 4000;

export async function createCheckRun(client: Client, check: CheckRun, runUrl: string | undefined): Promise<void> {
  const { request, owner, repo } = client;
  const annotations = check.annotations.slice(0, MOST_ANNOTATIONS).map(({ path, line, level, message }) => {
    const lines = { start_line: Math.max(1, line), end_line: Math.max(1, line) };
    return { path, ...lines, annotation_level: level, message: clip(message, LONGEST_MESSAGE) };
  });
  const summary = fit(check.summary.source, LONGEST_BODY, runUrl, (text) => Buffer.byteLength(text));
  const text = { title: clip(check.title, 255), summary };
  const { data } = await request('POST /repos/{owner}/{repo}/check-runs', {
    ...{ owner, repo, name: check.name, head_sha: check.commit, details_url: runUrl },
    status: 'completed',
    conclusion: check.conclusion,
    output: { ...text, annotations: annotations.splice(0, ANNOTATIONS_PER_REQUEST) },
  });
  while (annotations.length > 0) {
    const output = { ...text, annotations: annotations.splice(0, ANNOTATIONS_PER_REQUEST) };
    // Each update appends its annotations, so a retry could show them twice.
    await request('PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}', {
      owner,
      repo,
      check_run_id: data.id,
      output,
      ...ONCE,
    });
  }
}
