import * as z from 'zod';
import { configSchema } from './schema.ts';

export const SCHEMA_PATH = 'docs/slicewright.schema.json';

/** The config as editors know it. Draft 7 is the newest that they all read. */
export function configJsonSchema(): object {
  return { title: 'Slicewright config', ...z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' }) };
}
