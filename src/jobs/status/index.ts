import type { Job } from '../job.ts';

export const status: Job = {
  name: 'status',
  summary: 'Show plans, progress and drift',
  places: ['issue', 'open-pull-request', 'merged-pull-request', 'repository'],
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
