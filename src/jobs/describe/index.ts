import type { Job } from '../job.ts';

export const describe: Job = {
  name: 'describe',
  summary: 'Write a Given/When/Then spec for a small change',
  places: ['issue'],
  argument: '[TEXT...]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
