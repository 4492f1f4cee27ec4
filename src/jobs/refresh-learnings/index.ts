import type { Job } from '../job.ts';

export const refreshLearnings: Job = {
  name: 'refresh-learnings',
  summary: 'Keep learnings true',
  places: ['issue', 'repository'],
  argument: '[SCOPE]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
