import { blocks, code, type Markdown, md, table } from '../markdown/write.ts';
import { clip } from '../text/cut.ts';
import { nearest } from '../text/words.ts';
import type { JobSpec } from './job-spec.ts';
import { placesInWords } from './places.ts';

export const COMMENT_ONLY = ['cancel', 'help'];

function usageOf(job: JobSpec): string {
  const options = Object.entries(job.options ?? {})
    .filter(([, option]) => !option.readsFile)
    .map(([name, { value }]) => (value ? `[--${name} ${value}]` : `[--${name}]`));
  return ['/slice', job.name, job.argument, ...options].filter(Boolean).join(' ');
}

export function helpText(jobs: readonly JobSpec[]): Markdown {
  return blocks(
    md`Ask for a job with a comment, or with the label \`slice:JOB\`. It takes write access to this repository.`,
    table(
      ['Comment', 'What it does', 'Ask on'],
      [
        ...jobs.map((job) => [code(usageOf(job)), job.summary, placesInWords(job)]),
        [code('/slice cancel'), 'Stop the jobs that run or wait here', 'any'],
        [code('/slice help'), 'Show this table', 'any'],
      ],
    ),
  );
}

export function nearestJob(name: string, jobs: readonly JobSpec[]): string | undefined {
  return nearest(name, [...jobs.map((job) => job.name), ...COMMENT_ONLY]);
}

export function noSuchJob(name: string, jobs: readonly JobSpec[]): Markdown {
  const meant = nearestJob(name, jobs);
  const fix = meant ? md`Did you mean ${code(`/slice ${meant}`)}?` : md`\`/slice help\` lists the jobs.`;
  return md`There is no job ${code(clip(name, 40))}. ${fix}`;
}
