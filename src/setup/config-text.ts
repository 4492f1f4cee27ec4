import { stringify } from 'yaml';
import { configSchema } from '../config/schema.ts';
import type { DetectedRunner } from '../suite/detect.ts';

const EXAMPLES = {
  command: 'npm run test:integration',
  report: 'reports/junit.xml',
  one: 'npm test -- -t {name}',
  setup: 'npm ci',
};

/** A config that sets what was found, and shows the other common keys as comments. */
export function configText(found: DetectedRunner | undefined, layout: readonly string[], schema: string): string {
  const { limits, models, plans } = configSchema.parse({});
  const suite = (key: keyof typeof EXAMPLES): string => {
    const value = found?.[key];
    return value
      ? stringify({ [key]: value }, { lineWidth: 0, blockQuote: false })
          .trimEnd()
          .replaceAll('\n', '\n  ')
      : `# ${key}: ${EXAMPLES[key]}`;
  };
  const globs = (layout.length > 0 ? layout : ['src/**']).map((glob) => JSON.stringify(glob)).join(', ');

  return `# yaml-language-server: $schema=${schema}
# Slicewright's settings. Every key is optional. On GitHub, only the default branch's copy counts.
# \`slicewright doctor\` checks this file.

suite:
  # Runs the whole suite. ${found ? `Found: ${found.runner}.` : 'No test runner was found, so set this.'}
  ${suite('command')}
  # The path or glob of the report that it writes. Without it, standard output is read.
  ${suite('report')}
  # A quick run of one test, for workers only.
  ${suite('one')}
  # Runs once, before the first run of the suite.
  ${suite('setup')}
  # Commands that must keep passing.
  # checks: { typecheck: npm run typecheck }
  # The names of the variables that commands may see, such as DATABASE_URL.
  env: []

scope:
  # What a job may change. Without it, all that is not protected. Tests, CI and this file always are.
  # write: [${globs}]
  # Readable and never changed, such as a client that the tests hold the server to.
  protect: []
  # Not even read, so that bad patterns do not spread.
  hide: []

# The most that one job may use.
limits:
  budget-usd: ${limits['budget-usd']}
  # iterations: ${limits.iterations}
  # workers: ${limits.workers}
  # minutes: ${limits.minutes}

# models: { default: ${models.default}, light: ${models.light} }
# plans: { branch: ${plans.branch} }
`;
}
