import type { Job } from '../job.ts';

export const retire: Job = {
  name: 'retire',
  summary: 'Summarize and archive a finished slice',
  places: ['issue', 'merged-pull-request', 'repository'],
  argument: '[NAME]',
  onMergeOf: 'slice/',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
