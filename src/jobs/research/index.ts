import type { Job } from '../job.ts';

export const research: Job = {
  name: 'research',
  summary: 'Write a cited paper and companion drafts',
  places: ['issue', 'repository'],
  argument: '[TOPIC...]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
