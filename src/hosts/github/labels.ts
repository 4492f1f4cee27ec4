import { clip } from '../../text/cut.ts';
import { ONCE } from '../../triggers/api.ts';
import { LABEL_PREFIX } from '../../triggers/command.ts';
import type { JobSpec } from '../../triggers/job-spec.ts';
import type { Client } from './client.ts';

const COLOUR = '5b4fc7';
const LONGEST_DESCRIPTION = 100;

/** Creates a label for each job, on first use only: a label that someone deletes later stays deleted. */
export async function createLabels(
  { request, paginate, owner, repo }: Client,
  jobs: readonly JobSpec[],
): Promise<void> {
  const all = await paginate('GET /repos/{owner}/{repo}/labels', { owner, repo, per_page: 100 });
  const present = new Map(all.map(({ name, color }) => [name.toLowerCase(), color]));
  const labels = jobs.map((job) => ({
    name: LABEL_PREFIX + job.name,
    description: clip(job.summary, LONGEST_DESCRIPTION),
  }));
  if (labels.some(({ name }) => present.get(name) === COLOUR)) return;
  for (const label of labels.filter(({ name }) => !present.has(name))) {
    await request('POST /repos/{owner}/{repo}/labels', { owner, repo, ...label, color: COLOUR, ...ONCE });
  }
}
