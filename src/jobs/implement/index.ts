import type { Job } from '../job.ts';

export const implement: Job = {
  name: 'implement',
  summary: 'Build a released plan',
  places: ['issue', 'open-pull-request'],
  argument: '[NAME]',
  runsCode: true,
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
