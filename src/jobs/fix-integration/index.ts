import type { Job } from '../job.ts';

export const fixIntegration: Job = {
  name: 'fix-integration',
  summary: 'Make the suite pass',
  places: ['open-pull-request'],
  runsCode: true,
  run: () => Promise.reject(new Error('NOT BUILT YET')),
};
