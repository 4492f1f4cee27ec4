import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clip, clipMiddle, head, tail } from '../../src/text/cut.ts';

test('no cut splits a surrogate pair or passes its limit', () => {
  const property = fc.property(
    fc.string({ unit: fc.constantFrom('a', '😀', '𝒳') }),
    fc.integer({ min: 1, max: 20 }),
    (text, limit) => {
      for (const cut of [head, tail, clip, clipMiddle]) expect(cut(text, limit).isWellFormed()).toBe(true);
      for (const cut of [head, tail, clip]) expect(cut(text, limit).length).toBeLessThanOrEqual(limit);
      expect(head(text, limit).length).toBeGreaterThanOrEqual(Math.min(text.length, limit - 1));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
