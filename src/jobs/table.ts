import type { Job } from './job.ts';

/** Every job, in the order that help lists them. */
export const jobs: readonly Job[] = [];
