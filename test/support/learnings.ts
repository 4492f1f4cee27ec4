import { stringify } from 'yaml';

/** A learning that meets the schema, unless `fields` says otherwise. */
export function learningFile(fields: object = {}, body = 'Some text.') {
  const valid = {
    module: 'Shop',
    date: '2026-01-05',
    problem_type: 'best_practice',
    component: 'api',
    severity: 'low',
  };
  return `---\n${stringify({ ...valid, ...fields })}---\n\n${body}\n`;
}

/** What an author submits. */
export const authored = (fields: object = {}) => ({
  title: 'Round tax once, on the total',
  problem_type: 'logic_error',
  module: 'Billing',
  component: 'Background Job',
  severity: 'high',
  tags: ['Tax Rounding', 'money'],
  symptoms: ['Invoice #12 is off: expected `10.00`'],
  root_cause: 'logic_error',
  resolution_type: 'code_fix',
  problem: 'Each line was rounded.',
  solution: 'Round the total.',
  why: 'Errors no longer add up.',
  prevention: 'Test with three lines.',
  ...fields,
});
