import { defineConfig } from 'vitest/config';

const markdownAsText = {
  name: 'markdown-as-text',
  transform: (text, id) => (id.endsWith('.md') ? `export default ${JSON.stringify(text)};` : undefined),
};

export default defineConfig({
  plugins: [markdownAsText],
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    maxWorkers: '100%',
    // Generous, since real git, shells and runners are at work. No test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    server: { deps: { inline: ['@actions/workflow-parser'] } },
  },
});
