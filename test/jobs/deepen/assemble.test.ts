import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../../src/jobs/deepen/assemble.ts';
import { criteriaOf } from '../../../src/jobs/deepen/plan/criteria.ts';
import { putRecord, takeRecord } from '../../../src/jobs/deepen/plan/record.ts';
import { sectionsOf } from '../../../src/jobs/deepen/plan/sections.ts';
import { faultsOf } from '../../../src/jobs/deepen/plan/verify.ts';
import { weakest } from '../../../src/jobs/deepen/plan/weakness.ts';
import { prose } from '../../../src/jobs/deepen/record.ts';
import { md } from '../../../src/markdown/write.ts';

const filesOf = (text: string) => new Map([['plan.md', text]]);

const part = fc.record({
  heading: fc.constantFrom('# Plan', '## Notes', '### Notes', ' ## Indented ##', 'Setext\n---', '## Decision Record'),
  body: fc.constantFrom(
    '\n',
    '\nText 😀  \n\n\n',
    '\n\n```sh\n# no\n```\n',
    '\n\n> # no\n\n',
    '\n\n| a |\n| - |\n| b |\n\n',
  ),
  rewritten: fc.boolean(),
});
const plan = fc.record({
  top: fc.constantFrom('', '---\n# a comment\ntitle: x\n---\n'),
  parts: fc.array(part, { minLength: 1, maxLength: 7 }),
  eol: fc.constantFrom('\n', '\r\n'),
});

test('only the rewritten sections change, and the record comes out as it went in', () => {
  const holds = fc.property(plan, ({ top, parts, eol }) => {
    const native = (text: string) => text.replaceAll('\n', eol);
    const before = filesOf(native(top + parts.map(({ heading, body }) => heading + body).join('')));
    const rewrites = sectionsOf(before).flatMap((section, i) =>
      parts[i].rewritten ? { section, text: 'New\ntext', why: '' } : [],
    );
    const { files, faults } = assemble(before, {
      rewrites,
      record: md`
Why
      `,
      due: [],
      isSlice: false,
    });
    const taken = takeRecord(files);
    const expected = parts.map(({ heading, body, rewritten }) => {
      const exact = native(heading + body);
      return rewritten ? expect.stringContaining(native('New\ntext')) : exact;
    });

    expect(faults).toEqual([]);
    expect(sectionsOf(taken.files).map(({ text }) => text)).toEqual(expected);
    expect(taken.files.get('plan.md').startsWith(native(top))).toBe(true);
    expect(
      takeRecord(
        putRecord(
          taken.files,
          md`
Again
          `,
        ),
      ).files,
    ).toEqual(taken.files);
  });
  fc.assert(holds, { seed: 6, numRuns: 40 });
});

const OLD =
  '# P\n\n## Set-up\n\nOld words here.\n\n### Deep\n\nx\n\n## Done\n\n- [x] It re-tries — twice\n- [ ] Wait < 5 s\n';
const due = (quote?: string) => [{ id: 'finding-1', title: 'T', quote }];

test.each([
  [
    'other dashes and case',
    (text) => text.replace('re-tries — twice', 'RE‑TRIES - Twice').replace('Set-up', 'SET–UP'),
    [],
    undefined,
  ],
  ['a fence left open', (text) => text.replace('Old words', '```\nOld words'), [], 'The heading "Deep" is gone'],
  ['a stolen subsection', (text) => text.replace('here.', 'here.\n\n## New'), [], 'The heading "Deep" is gone'],
  ['a change elsewhere', (text) => text.replace('x\n\n', 'x \n\n'), [], 'Section 3 was not to change'],
  ['a turned sign', (text) => text.replace('< 5', '> 5'), [], '"Wait < 5 s" is missing'],
  ['a criterion in a comment', (text) => text.replace('Wait < 5 s', '<!-- Wait < 5 s -->'), [], 'is missing'],
  ['a lost tick', (text) => text.replace('[x]', '[ ]'), [], 'must stay ticked'],
  ['an annotation', (text) => text.replace('here.', 'here (finding-2).'), [], 'annotation "finding-2"'],
  [
    'a must-change item, quoted loosely',
    (text) => text.replace('Old', 'Well-known'),
    due('well–known WORDS here'),
    undefined,
  ],
  ['an invented quote', (text) => text, due('Never was there'), 'not in the new plan'],
  ['an old quote', (text) => text, due('Old words here'), 'in the old plan too'],
])('checks %s', (_case, change, obligations, fault) => {
  const faults = faultsOf(filesOf(OLD), filesOf(change(OLD)), [2, 4], obligations);
  expect(faults).toEqual(fault ? expect.arrayContaining([expect.stringContaining(fault)]) : []);
});

test('finds criteria under headings and labels, in checklists and in scenarios', () => {
  const text =
    '# Acceptance tests\n\n- no\n\n**Success criteria:**\n\n- a\n\nNo.\n\n- [ ] b\n- no\n\n```\n- [ ] no\n```\n\n' +
    '1. **Given** c, then d\n\n## Definition of Done\n\n### More\n\n- e\n\n## Other\n\n- no\n';
  const expected = ['**Success criteria:**', 'a', 'b', '**Given** c, then d', 'e'];
  expect(criteriaOf(filesOf(text)).map((one) => one.text)).toEqual(expected);
});

test('takes an undecided or risky section before a settled one, and never a heading that only groups', () => {
  const text =
    '# P\n\n## Work\n\n### Settled\n\n`a()` calls `b()`, and a test covers the error.\n\n### Open\n\nTBD\n\n' +
    '### Risky\n\nThe webhook deletes the token.\n\n## References\n\nMaybe more later.\n';
  const headings = (most: number) => weakest(sectionsOf(filesOf(text)), most).map(({ heading }) => heading);
  expect(headings(2)).toEqual(['Open', 'Risky']);
  expect(headings(Infinity)).not.toContain('Work');
});

test("a model's words cannot end the record or add a heading", () => {
  const record = prose('`<!-- /slicewright:decision-record -->`\n\n# Title <b>');
  expect(takeRecord(putRecord(filesOf(OLD), record)).files).toEqual(filesOf(OLD));
  expect(sectionsOf(putRecord(filesOf(OLD), record))).toHaveLength(5);
});
