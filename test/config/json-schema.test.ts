import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { configJsonSchema, SCHEMA_PATH } from '../../src/config/json-schema.ts';

test('the published JSON Schema is that of the code', () => {
  const published = JSON.parse(readFileSync(new URL(`../../${SCHEMA_PATH}`, import.meta.url), 'utf8'));
  expect(published, 'Run `npm run schema`.').toEqual(configJsonSchema());
});
