import type { Job } from '../job.ts';

export const audit: Job = {
  name: 'audit',
  summary: 'Audit, fix and re-audit against the plan',
  places: ['issue', 'open-pull-request'],
  argument: '[NAME]',
  runsCode: true,
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
