import type { Job } from '../job.ts';

export const retireSession: Job = {
  name: 'retire-session',
  summary: 'Roll up finished session plans',
  places: ['issue', 'open-pull-request', 'merged-pull-request', 'repository'],
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
