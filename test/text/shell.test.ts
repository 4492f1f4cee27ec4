import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillCommand } from '../../src/text/shell.ts';

test.each(['{name}', '"{name}"', "'{name}'"])('a value reaches a real shell as one word of text, in %s', (slot) => {
  const value = fc.string({ unit: fc.constantFrom('$(echo no)', '`echo no`', '{file}', '$&', ...'a \'"\\;*\n') });
  const property = fc.property(value, (name) => {
    const line = fillCommand(`printf '[%s]' ${slot}`, { name, file: 'other' });
    expect(execFileSync('sh', ['-c', line], { encoding: 'utf8' })).toBe(`[${name}]`);
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});
