import type { Job } from '../job.ts';

export const learn: Job = {
  name: 'learn',
  summary: 'Write a learning',
  places: ['issue', 'open-pull-request', 'merged-pull-request'],
  argument: '[TEXT...]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
