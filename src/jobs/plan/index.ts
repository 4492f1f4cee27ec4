import type { Job } from '../job.ts';

export const plan: Job = {
  name: 'plan',
  summary: 'Plan a slice in six files',
  places: ['issue'],
  argument: '[NAME]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
