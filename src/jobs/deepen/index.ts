import type { Job } from '../job.ts';

export const deepen: Job = {
  name: 'deepen',
  summary: 'Research and strengthen a plan',
  places: ['issue', 'open-pull-request', 'repository'],
  argument: '[NAME]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
