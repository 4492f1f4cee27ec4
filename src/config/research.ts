import * as z from 'zod';
import { command, names, section } from './shapes.ts';

export const research = section({
  'web-search': z.boolean().default(true).describe("Whether research may use Anthropic's web search, which it needs."),
  audience: command.default('Software engineers and their leads').describe('Who the paper and companions are for.'),
  tone: command.default('Plain, direct and specific, with no hype').describe('How the paper and companions sound.'),
  sections: names.describe('Headings that the paper must have, in order. Empty leaves them to the writer.'),
  'data-sources': names.describe('Globs of repository files that the paper may draw data from.'),
  format: z.enum(['markdown', 'html']).default('markdown').describe('How the files are saved. HTML is marked noindex.'),
});
