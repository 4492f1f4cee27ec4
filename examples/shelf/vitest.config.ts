import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    reporters: ['default', 'json'],
    outputFile: 'reports/last-run.json',
    includeTaskLocation: true,
    testTimeout: 30_000,
    hookTimeout: 30_000,
    // Each file starts its own server and database, so all can share one thread.
    pool: 'threads',
    isolate: false,
    maxWorkers: 1,
  },
});
