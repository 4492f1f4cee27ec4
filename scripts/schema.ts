// Writes the config's JSON Schema from the zod schema. A test fails when the two differ.
import { writeFileSync } from 'node:fs';
import { configJsonSchema, SCHEMA_PATH } from '../src/config/json-schema.ts';

writeFileSync(new URL(`../${SCHEMA_PATH}`, import.meta.url), `${JSON.stringify(configJsonSchema(), undefined, 2)}\n`);
