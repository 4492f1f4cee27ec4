import { expect, test } from 'vitest';
import { citationsIn, markupFaults, unsupportedNumbers } from '../../../src/jobs/research/checks.ts';
import { topicOf } from '../../../src/jobs/research/topic.ts';

const PAPER = `Of 1,200 teams [7], 42% were 2.5x faster, at $3 million. Twelve failed, and 10 to 20% left.

| Year | Share (%) |
| --- | --- |
| 2024 | 63 |
`;

test.each([
  ['1200 teams, 42 percent, 2.50 times, $3M, 12 failed, 10%, 63% in 2024', []],
  ['1. First\n2. Second, of three points, at https://a.example/99', []],
  ['7 teams, 4% and 120 more', ['7', '4%', '120']],
  ['1,200% more, $3 billion, 25x', ['1,200%', '3 billion', '25x']],
  ['Forty-three percent, and five times', ['Forty-three percent', 'five times']],
])('holds "%s" to the paper', (companion, unsupported) => {
  expect(unsupportedNumbers(companion, PAPER)).toEqual(unsupported);
});

test('reads lists and ranges of citations, and none in code', () => {
  expect(citationsIn('[1][2, 4] and [5–7], but `rows[9]`')).toEqual([1, 2, 4, 5, 6, 7]);
});

test.each([
  ['See https://www.a.example/x_(y)/#top.', 0],
  ['[a](javascript:void)', 1],
  ['www.b.example', 2],
  ['![a](https://a.example/x_(y))', 1],
  ['<iframe></iframe>', 1],
  ['```\nopen', 1],
])('finds the faults of %s', (text, faults) => {
  expect(markupFaults(text, [{ url: 'https://a.example/x_(y)' }])).toHaveLength(faults);
});

test('gives different topics different folders, and none outside research/', () => {
  const long = 'why small teams should think twice before they adopt micro services in ';
  const slugs = ['C++ tips', 'C# tips', `${long}2024`, `${long}2025`, '../../x'].map(
    (topic) => topicOf({ words: [topic], options: {} }).slug,
  );
  expect(new Set(slugs).size).toBe(5);
  expect(slugs.join('')).toMatch(/^[a-z\d-]+$/);
});
