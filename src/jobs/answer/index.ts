import type { Job } from '../job.ts';

export const answer: Job = {
  name: 'answer',
  summary: 'Revise a plan from answers to its questions',
  places: ['issue'],
  argument: '[ANSWERS...]',
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
