import { expect, it } from 'vitest';
import { seenText } from '../../../src/hosts/github/subject.ts';
import { textDigest } from '../../../src/triggers/request.ts';

const then = { title: 'Round\u200b totals', body: 'To cents.<!-- hidden -->' };
const edited = { number: 1, html_url: '', title: then.title, body: 'Something else.' };
const seen = textDigest(then);

it('gives unedited text without its hidden parts', () => {
  expect(seenText({ ...edited, ...then }, seen, undefined)).toEqual({ title: 'Round totals', body: 'To cents.' });
});

it("gives the event's copy of text that was edited since", () => {
  expect(seenText(edited, seen, then)).toMatchObject({
    body: 'To cents.',
    note: expect.stringContaining('was not read'),
  });
});

it('refuses an edited issue where the run has no copy', () => {
  expect(() => seenText(edited, seen, undefined)).toThrow('edited after this job was asked for, so nothing was run');
});

it('lets an edited pull request go on without its text', () => {
  expect(seenText({ ...edited, pull: {} }, seen, undefined)).toMatchObject({ title: '', body: '' });
});
