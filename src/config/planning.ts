import * as z from 'zod';
import { command, names, section } from './shapes.ts';

const packages = section({
  auth: command.optional().describe('The package that plans must use for sign-in and access.'),
  payment: command.optional().describe('The package that plans must use for payments.'),
  identity: command.optional().describe('The package that plans must use for users and organizations.'),
});

export const planning = section({
  compatibility: z
    .boolean()
    .default(false)
    .describe('Whether plans keep old behaviour working without being asked to.'),
  'production-data': z
    .boolean()
    .optional()
    .describe('Whether the database holds data that must survive. Without it, planners judge from the repository.'),
  'api-only': z.boolean().optional().describe('Whether the project has no screens. Without it, planners judge.'),
  performance: names.describe('Performance targets, each of which becomes an acceptance criterion where it applies.'),
  packages,
  rules: names.describe('Further house rules, a sentence each.'),
  'review-rounds': z.int().min(0).max(10).default(3).describe('The most rounds of deep review that a plan gets.'),
  'quality-rounds': z.int().min(1).max(10).default(3).describe('The most times that one job assesses a plan.'),
  templates: command
    .default('.github/slicewright/templates')
    .describe('The folder whose files replace built-in templates.'),
  'web-search': z.boolean().default(false).describe('Whether the search for something to adopt may use the web.'),
});
