import { SLICE_BRANCH } from '../plans/layout.ts';
import type { OptionSpec } from '../triggers/job-spec.ts';
import type { Job } from './job.ts';

const FILE_OPTION: OptionSpec = {
  help: 'read the request from a file, or - for standard input',
  value: 'PATH',
  readsFile: true,
};

/** Every job, in the order that help lists them. */
export const jobs: readonly Job[] = [
  {
    name: 'describe',
    summary: 'Write a Given/When/Then spec for a small change',
    places: ['issue', 'repository'],
    argument: '[TEXT...]',
    options: { file: FILE_OPTION, again: { help: 'write the spec anew, although the request has not changed' } },
    load: () => import('./describe/index.ts'),
  },
  {
    name: 'plan',
    summary: 'Plan a slice in six files',
    places: ['issue', 'repository'],
    argument: '[NAME]',
    options: {
      file: FILE_OPTION,
      build: { help: 'plan it even where the advice is to adopt something that exists' },
    },
    load: () => import('./plan/index.ts'),
  },
  {
    name: 'answer',
    summary: 'Revise a plan from answers to its questions',
    places: ['issue', 'repository'],
    argument: '[ANSWERS...]',
    options: { slice: { help: 'the slice to revise; its name may also come before the answers', value: 'NAME' } },
    load: () => import('./answer/index.ts'),
  },
  {
    name: 'check-plan',
    summary: 'Lint and score a plan',
    places: ['issue', 'open-pull-request', 'repository'],
    argument: '[NAME]',
    options: {
      offline: { help: 'only lint: ask no model and change nothing' },
      'score-only': { help: 'assess once and record the score, but fix nothing' },
    },
    load: () => import('./check-plan/index.ts'),
  },
  {
    name: 'accept',
    summary: 'Release a plan and write its work graph',
    places: ['issue', 'repository'],
    argument: '[NAME]',
    load: () => import('./accept/index.ts'),
  },
  {
    name: 'deepen',
    summary: 'Research and strengthen a plan',
    places: ['issue', 'open-pull-request', 'repository'],
    argument: '[NAME|PATH]',
    options: { all: { help: 'research every section, with every researcher that matches' } },
    load: () => import('./deepen/index.ts'),
  },
  {
    name: 'acceptance',
    summary: 'Write the acceptance suite',
    places: ['issue', 'open-pull-request'],
    argument: '[NAME]',
    runsCode: true,
    load: () => import('./acceptance/index.ts'),
  },
  {
    name: 'implement',
    summary: 'Build a released plan',
    places: ['issue', 'open-pull-request'],
    argument: '[NAME]',
    options: {
      approve: { help: 'let a node with a risk gate be built', value: 'NODE', repeats: true },
      'skip-harden': { help: 'leave out the hardening gate' },
    },
    runsCode: true,
    load: () => import('./implement/index.ts'),
  },
  {
    name: 'fix-integration',
    summary: 'Make the suite pass',
    places: ['open-pull-request'],
    runsCode: true,
    load: () => import('./fix-integration/index.ts'),
  },
  {
    name: 'audit',
    summary: 'Audit, fix and re-audit against the plan',
    places: ['issue', 'open-pull-request'],
    argument: '[NAME]',
    options: { 'report-only': { help: 'audit once, and fix nothing' } },
    runsCode: true,
    load: () => import('./audit/index.ts'),
  },
  {
    name: 'harden',
    summary: 'Gate on complexity, coverage and mutation',
    places: ['issue', 'open-pull-request'],
    argument: '[NAME]',
    options: {
      base: { help: 'measure what changed since this branch, tag or commit', value: 'REF' },
      'report-only': { help: 'measure, and add no tests' },
    },
    runsCode: true,
    load: () => import('./harden/index.ts'),
  },
  {
    name: 'retire',
    summary: 'Summarize and archive a finished slice',
    places: ['issue', 'merged-pull-request', 'repository'],
    argument: '[NAME]',
    options: {
      complete: { help: 'settle that this story is complete', value: 'STORY', repeats: true },
      defer: { help: 'settle that this story is deferred', value: 'STORY', repeats: true },
    },
    onMergeOf: SLICE_BRANCH,
    load: () => import('./retire/index.ts'),
  },
  {
    name: 'retire-session',
    summary: 'Roll up finished session plans',
    places: ['issue', 'open-pull-request', 'merged-pull-request', 'repository'],
    options: { 'dry-run': { help: 'show what would be retired, and change nothing' } },
    load: () => import('./retire-session/index.ts'),
  },
  {
    name: 'learn',
    summary: 'Write a learning from a pull request or a finished run',
    places: ['issue', 'open-pull-request', 'merged-pull-request'],
    argument: '[TEXT...]',
    options: {
      since: { help: 'learn from the commits after this one', value: 'COMMIT' },
      file: {
        help: "read notes or a run's report from a file, or from standard input with -",
        value: 'PATH',
        readsFile: true,
      },
    },
    load: () => import('./learn/index.ts'),
  },
  {
    name: 'refresh-learnings',
    summary: 'Check learnings against the code, and mend those that have drifted',
    places: ['issue', 'repository'],
    argument: '[SCOPE...]',
    load: () => import('./refresh-learnings/index.ts'),
  },
  {
    name: 'research',
    summary: 'Write a cited paper and companion drafts',
    places: ['issue', 'repository'],
    argument: '[TOPIC...]',
    load: () => import('./research/index.ts'),
  },
  {
    name: 'status',
    summary: 'Show plans, progress and drift',
    places: ['issue', 'open-pull-request', 'merged-pull-request', 'repository'],
    load: () => import('./status/index.ts'),
  },
];
