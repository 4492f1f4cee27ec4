// The assessor names issues, and code adds up the score.
import * as z from 'zod';
import { type Check, lintByCheck } from '../../plans/lint.ts';
import { SLICE_FILES, type SliceFiles } from '../../plans/slice.ts';

const DIMENSIONS = [
  'completeness',
  'type consistency',
  'name consistency',
  'test payloads',
  'story quality',
  'spec and not implementation',
  'schema accuracy',
  'cross-file references',
  'scope discipline',
  'single source of truth',
] as const;

const POINTS_A_DIMENSION = 10;
export const FULL_SCORE = DIMENSIONS.length * POINTS_A_DIMENSION;
export const POINTS = { minor: 1, moderate: 2, major: 5 };

export const issueShape = z.object({
  dimension: z.enum(DIMENSIONS),
  severity: z.enum(['minor', 'moderate', 'major']),
  file: z.enum(SLICE_FILES),
  place: z.string().min(1).describe('The heading, id or short quotation that finds it.'),
  problem: z.string().min(1).describe('What is wrong, and what a builder would get wrong because of it.'),
  fix: z.string().min(1).describe('The change that settles it.'),
});

export type Issue = z.output<typeof issueShape>;

export interface Assessment {
  score: number;
  dimensions: Record<Issue['dimension'], number>;
  /** The assessor's. The lint's problems count toward the score too. */
  issues: Issue[];
}

const LINT_COUNTS_AS: Record<Check, Pick<Issue, 'dimension' | 'severity'>> = {
  files: { dimension: 'completeness', severity: 'major' },
  sections: { dimension: 'completeness', severity: 'moderate' },
  placeholders: { dimension: 'completeness', severity: 'moderate' },
  diagram: { dimension: 'schema accuracy', severity: 'major' },
  stories: { dimension: 'story quality', severity: 'moderate' },
  flows: { dimension: 'cross-file references', severity: 'moderate' },
  names: { dimension: 'name consistency', severity: 'moderate' },
  code: { dimension: 'spec and not implementation', severity: 'moderate' },
};

export function scorePlan(files: SliceFiles, given: readonly Issue[]): Assessment {
  const issues = [
    ...new Map(given.map((issue) => [[issue.file, issue.place, issue.problem].join('\n'), issue])).values(),
  ];
  const linted = Object.entries(lintByCheck(files)).flatMap(([check, problems]) =>
    problems.map(() => LINT_COUNTS_AS[check as Check]),
  );
  const dimensions = Object.fromEntries(
    DIMENSIONS.map((name) => [name, POINTS_A_DIMENSION]),
  ) as Assessment['dimensions'];
  for (const { dimension, severity } of [...issues, ...linted]) {
    dimensions[dimension] = Math.max(0, dimensions[dimension] - POINTS[severity]);
  }
  return { score: Object.values(dimensions).reduce((sum, points) => sum + points), dimensions, issues };
}
