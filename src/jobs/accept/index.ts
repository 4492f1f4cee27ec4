import type { Job } from '../job.ts';

export const accept: Job = {
  name: 'accept',
  summary: 'Release a plan and write its work graph',
  places: ['issue', 'repository'],
  argument: '[NAME]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
