import { expect, test } from 'vitest';
import { checkQuotationIn } from '../../src/repo/quotation.ts';

const text = `function total(lines) {\r\n\r\n  return sum(\r\n    lines,\r\n  );\r\n}\r\n${'\r\n'.repeat(30)}return sum(lines);`;
const check = (line: number, quote: string) => checkQuotationIn(text, { file: 'a.js', line, quote });

test('takes a quotation however it is wrapped, and corrects a line that is near', () => {
  expect(check(1, 'return sum(lines,);').found?.line).toBe(3);
  expect(check(3, '3\t  return sum(\n4\t    lines,').found?.line).toBe(3);
  expect(check(35, 'return sum(').found?.line).toBe(37);
});

test('refuses words that are elsewhere, absent or too few', () => {
  expect(check(37, 'function total').fault).toBe('the quoted words are at a.js:1, not at line 37');
  expect(check(1, 'function sum').fault).toBe('the quoted words are not in a.js');
  expect(check(5, ');').fault).toContain('too short');
});
