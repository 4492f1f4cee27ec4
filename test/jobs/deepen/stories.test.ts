import fc from 'fast-check';
import { expect, test } from 'vitest';
import { breadboardGaps } from '../../../src/jobs/deepen/stories/breadboard.ts';
import { fillStories, storiesOf } from '../../../src/jobs/deepen/stories/prd.ts';

const SKILLS = [
  { kind: 'skill', name: 'pixels', description: 'Frontend design' },
  { kind: 'skill', name: 'stripe', description: 'Use when you add a feature' },
  { kind: 'agent', name: 'sentinel', description: 'Security audits' },
].map((skill) => ({ ...skill, path: '', body: '' })) as Parameters<typeof fillStories>[1];

test('fills from category and keywords, keeps what a story names, and changes no other byte', () => {
  const prd = (first: string, second: string) =>
    `{\r\n\t"n": 12345678901234567890,\r\n\t"userStories": [{\r\n\t\t"category": "ui",\r\n\t\t"title": "Add \\u00e9"${first}\r\n\t}, ` +
    `{ "skills": ${second}, "title": "Stripe login", "validation_agents": ["sentinel"] }]\r\n}`;
  const filled = prd(',\r\n\t\t"skills": ["pixels"],\r\n\t\t"validation_agents": []', '["mine", "stripe"]');
  expect(fillStories(prd('', '["mine"]'), SKILLS)).toBe(filled);
});

test('filling keeps all other data, and a second time changes nothing', () => {
  const story = fc.dictionary(fc.constantFrom('id', 'title', 'category', 'x'), fc.jsonValue({ maxDepth: 2 }), {
    minKeys: 1,
  });
  const holds = fc.property(fc.array(story), fc.constantFrom(0, 2, '\t'), (stories, indent) => {
    const prd = JSON.stringify({ stories }, null, indent);
    const filled = fillStories(prd, SKILLS);
    const lists = { skills: expect.any(Array), validation_agents: expect.any(Array) };
    expect(JSON.parse(filled).stories).toEqual(JSON.parse(prd).stories.map((one) => ({ ...one, ...lists })));
    expect(fillStories(filled, SKILLS)).toBe(filled);
  });
  fc.assert(holds, { seed: 6, numRuns: 60 });
});

test.each(['{"stories": [', 'null', '{"other": 1}'])('leaves %s alone', (prd) => {
  expect([storiesOf(prd), fillStories(prd, SKILLS)]).toEqual([undefined, prd]);
});

test("holds a plan's own stories to its breadboard, and takes units of work for none", () => {
  const table = '| ID | Story |\n| - | - |\n| U1 | |\n| U2 | |\n| U10 | |\n| **N1** | US-2 |\n';
  const stories = '## US-1: A\n\nU1–U2\n\n## US-2: B\n\nx\n\n## US-3: C\n\nU100\n';
  const gaps = (title: string) => breadboardGaps(new Map([['a.md', `## ${title}\n\n${table}\n${stories}`]]), undefined);
  expect(gaps('Breadboard')).toEqual({ uncovered: ['U10'], horizontal: ['US-3'] });
  expect(gaps('Implementation units')).toBeUndefined();
});
