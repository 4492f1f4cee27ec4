import type { Job } from '../job.ts';

export const harden: Job = {
  name: 'harden',
  summary: 'Gate on complexity, coverage and mutation',
  places: ['issue', 'open-pull-request'],
  argument: '[NAME]',
  runsCode: true,
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
