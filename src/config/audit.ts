import * as z from 'zod';
import { section } from './shapes.ts';

export const audit = section({
  'pass-mark': z.int().min(1).max(100).default(100).describe('The score from which an audit is COMPLIANT.'),
  rounds: z.int().min(1).max(5).default(5).describe('The most audits in one run, with fixes between them.'),
});
