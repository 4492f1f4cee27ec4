import type { Job } from '../job.ts';

export const acceptance: Job = {
  name: 'acceptance',
  summary: 'Write the acceptance suite',
  places: ['issue', 'open-pull-request'],
  argument: '[NAME]',
  runsCode: true,
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
