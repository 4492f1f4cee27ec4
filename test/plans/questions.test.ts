import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAnswers } from '../../src/jobs/answer/answers.ts';
import { addQuestions, openQuestions, readQuestions, recordAnswer } from '../../src/plans/questions.ts';

const BY_HAND =
  '# Plan\r\n\r\n## Open Questions\r\n\r\n1. **Who pays?**\r\n   a) The team (recommended)\r\n   b) The user\r\n3. How often?\r\n- a. Monthly\r\n- b. Yearly\r\n\r\n## Notes\r\n\r\n1. Mine\r\n';

test('questions that a person wrote are read, and answered in their own words and line ends', () => {
  expect(readQuestions(BY_HAND)).toMatchObject([
    { number: 1, text: 'Who pays?', options: [{ text: 'The team', assumed: true }, { letter: 'b' }] },
    { number: 3, options: [{ text: 'Monthly' }, { text: 'Yearly' }] },
  ]);
  const answered = recordAnswer(recordAnswer(BY_HAND, 1, 'a) The team'), 1, 'b) The user');
  expect(readQuestions(answered).map(({ number, answer }) => [number, answer])).toEqual([
    [3, undefined],
    [1, 'b) The user'],
  ]);
  expect(answered).toContain('## Notes\r\n\r\n1. Mine\r\n');
  expect(answered).not.toMatch(/[^\r]\n/);
});

test.each([
  ['1b 3a', ['b) The user', 'a) Monthly'], ''],
  ['Q1: B, 3) a.', ['b) The user', 'a) Monthly'], ''],
  ['1b and bill in euros', ['b) The user'], 'and bill in euros'],
  ['Show a 3d chart', [], 'Show a 3d chart'],
  ['1 a month is enough', [], '1 a month is enough'],
])('the answer %j', (text, chosen, remarks) => {
  const answers = readAnswers(text, readQuestions(BY_HAND));
  expect([answers.choices.map(({ answer }) => answer), answers.remarks]).toEqual([chosen, remarks]);
});

test('whatever their text, at most four questions are open, each with its own options', () => {
  const text = fc
    .array(fc.constantFrom('\n', '## ', '- b) ', '1. ', '`', '```', '<!--', '|', 'word', ' '))
    .map((parts) => `x${parts.join('')}`);
  const question = fc.record({
    question: text,
    level: fc.constant('scope' as const),
    recommended: text,
    alternatives: fc.tuple(text),
  });
  const property = fc.property(fc.array(question, { minLength: 1, maxLength: 6 }), (questions) => {
    const open = openQuestions(addQuestions('# Plan\n', questions));
    expect(open.map(({ options }) => options.length)).toEqual(Array(Math.min(4, questions.length)).fill(2));
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});
