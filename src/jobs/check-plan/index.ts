import type { Job } from '../job.ts';

export const checkPlan: Job = {
  name: 'check-plan',
  summary: 'Lint and score a plan',
  places: ['issue', 'open-pull-request', 'repository'],
  argument: '[NAME]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
