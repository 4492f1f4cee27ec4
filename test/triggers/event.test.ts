import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { findCommand } from '../../src/triggers/command.ts';
import { fromInputs, toInputs } from '../../src/triggers/dispatch.ts';
import { readEvent } from '../../src/triggers/event.ts';
import type { JobSpec } from '../../src/triggers/job-spec.ts';

const jobs: JobSpec[] = [
  { name: 'plan', summary: 'Plan', places: ['issue'], argument: '[NAME]', options: { build: { help: 'Build' } } },
  { name: 'answer', summary: 'Answer', places: ['issue'], argument: '[ANSWERS...]' },
  { name: 'fix-integration', summary: 'Fix', places: ['open-pull-request'], runsCode: true },
  { name: 'retire', summary: 'Retire', places: ['merged-pull-request', 'repository'], onMergeOf: 'slice/' },
  { name: 'retire-session', summary: 'Roll up', places: ['repository'] },
  { name: 'refresh-learnings', summary: 'Refresh', places: ['repository'] },
];
const sender = { login: 'ada', type: 'User' };
const issue = { number: 7, title: 'Cards', body: 'Take cards', state: 'open', updated_at: '2026-01-01T10:00:00Z' };
const side = (ref: string, full_name = 'acme/shop') => ({ ref, sha: 'abc123', repo: { full_name } });
const pull = { ...issue, head: side('slice/cards'), base: side('main') };

const read = (name: string, payload: object, more = {}) =>
  readEvent({ name, id: '55', payload: { sender, ...payload }, ...more }, jobs);
const comment = (body: string, on = {}) =>
  read('issue_comment', { action: 'created', comment: { id: 9, body, user: sender }, issue: { ...issue, ...on } });
const label = (name: string, on = {}, more = {}) =>
  read('issues', { action: 'labeled', label: { name }, issue: { ...issue, ...on } }, more);

describe('a comment', () => {
  test.each([
    '/fix-integration',
    '/fix-integration\r\nthanks',
    '\n\n      /fix-integration',
    '\ufeff\t/FIX-Integration please',
    '/Slice \u00a0Fix-Integration',
    '> /slice plan\n\n/fix-integration',
    `> ${'a long report '.repeat(2000)}\n\n/fix-integration`,
    'Looks good.\r\n/fix-integration',
    '```\n/slice plan\n```\n/fix-integration',
    '<!-- a template -->\n/fix-integration',
  ])('%# asks for the job', (body) => {
    expect(findCommand(body)?.name).toBe('fix-integration');
  });

  test.each([
    '> /fix-integration',
    '> they wrote\n/fix-integration',
    '```sh\n/fix-integration\n```',
    '~~~\n\n/fix-integration',
    '````\n```\n/fix-integration\n```\n````',
    'Type `this\n/fix-integration\nthere`',
    'Type\n\n    /fix-integration',
    '- a list\n\n  /fix-integration',
    '<!--\n\n/fix-integration\n\n-->',
    'Text <!--\n/fix-integration\n-->',
    '<blockquote>\n\n/fix-integration\n\n</blockquote>',
    '<code>\n\n/fix-integration\n\n</code>',
    '<!-- slicewright report -->\nA model wrote:\n\n/fix-integration',
    'Please run /fix-integration now',
    '`/fix-integration`',
    '/fix-integration-v2',
    '/fix-integration/tests',
    '/slices plan',
    '/describe',
    `${'- '.repeat(30_000)}\n\n/fix-integration`,
  ])('%# is ignored', (body) => {
    expect(findCommand(body)).toBeUndefined();
  });

  test('never asks from inside a quotation or a fence', () => {
    const line = fc.constantFrom(
      '/slice plan',
      ' /fix-integration',
      '',
      'text',
      '`',
      '```',
      '-->',
      '<!--',
      '> a',
      '- b',
    );
    const property = fc.property(fc.array(line), (lines) => {
      expect(findCommand(lines.map((text) => `> ${text}`).join('\r\n'))).toBeUndefined();
      expect(findCommand(['Look:', '~~~', ...lines, '~~~'].join('\n'))).toBeUndefined();
    });
    fc.assert(property, { seed: 1 });
  });

  test('gives the lines under it only to a job that takes free text', () => {
    expect(comment('/slice plan Cards --build\nthanks')).toMatchObject({
      authorize: 'ada',
      comment: 9,
      request: { job: 'plan', args: 'Cards --build', number: 7, key: 'comment-9' },
    });
    expect(comment('> 1. Which?\n\n/slice answer 1b\r\n> 2. Why?\r\nBecause').request.args).toBe(
      '1b\n> 2. Why?\nBecause',
    );
  });

  test.each([
    ['/slice paln', {}, 'There is no job `paln`. Did you mean `/slice plan`?'],
    ['/slice @everyone', {}, '`@\u2060everyone`. `/slice help` lists the jobs.'],
    ['/slice plan --biuld', {}, 'Did you mean --build?'],
    [`/slice answer ${'x'.repeat(30_000)}`, {}, 'over 20,000 characters'],
    ['/fix-integration', {}, 'runs on an open pull request, and this is an issue'],
    ['/slice plan', { pull_request: {} }, 'Comment `/slice plan` there'],
    ['/fix-integration', { state: 'closed', pull_request: { merged_at: null } }, 'Reopen it'],
    ['/fix-integration', { state: 'closed', pull_request: { merged_at: 'today' } }, 'this is a merged pull request'],
  ])('%# gets a reply', (body, on, text) => {
    expect(comment(body, on)).toMatchObject({
      refused: true,
      reply: { text: { source: expect.stringContaining(text) } },
    });
  });

  test('gets help from the job table, and the help asks for nothing', () => {
    const { refused, reply } = comment('/slice');
    expect(refused).toBe(false);
    expect(reply.text.source).toContain('| `/slice plan [NAME] [--build]` | Plan | an issue |');
    expect(findCommand(reply.text.source)).toBeUndefined();
  });
});

describe('a label', () => {
  test('has one key for every delivery, and another when it is put on again', () => {
    const { request } = label('Slice:Plan');
    expect(request.job).toBe('plan');
    expect(label('Slice:Plan', {}, { id: 'another' }).request.key).toBe(request.key);
    expect(label('Slice:Plan', { updated_at: '2026-01-01T10:00:05Z' }).request.key).not.toBe(request.key);
  });

  test("is answered when misspelt, and left alone when it is someone's own", () => {
    expect(label('slice:paln').reply.text.source).toContain('/slice plan');
    expect(label('slice:cancel').reply.text.source).toContain('is not a label');
    expect(label('slice:billing').kind).toBe('nothing');
  });

  test('on a pull request pins its head, and runs no code from a fork', () => {
    const on = (head: object) =>
      read('pull_request', {
        action: 'labeled',
        label: { name: 'slice:fix-integration' },
        pull_request: { ...pull, head },
      });
    expect(on(side('fix')).request.seen.head).toBe('abc123');
    expect(on(side('fix', 'stranger/shop')).reply.text.source).toContain('fork');
  });
});

test("only the merge of one of the repository's own slices asks for a job", () => {
  const closed = (more: object) =>
    read('pull_request', { action: 'closed', pull_request: { ...pull, state: 'closed', ...more } });
  expect(closed({ merged: true }).request).toMatchObject({ job: 'retire', number: 7 });
  expect(closed({ merged: false }).kind).toBe('nothing');
  expect(closed({ merged: true, head: side('other') }).kind).toBe('nothing');
  expect(closed({ merged: true, head: side('slice/cards', 'stranger/shop') }).kind).toBe('nothing');
});

describe('inputs', () => {
  test('job, number and args are enough for a manual run', () => {
    const reading = read('workflow_dispatch', { inputs: { job: ' Plan ', number: 7, args: 'cards', key: '' } });
    expect(reading.request).toMatchObject({ job: 'plan', number: 7, args: 'cards', key: 'run-55', sender: 'ada' });
    expect(reading.authorize).toBeUndefined();
    expect(read('workflow_dispatch', { inputs: { job: 'plan' } }).reply.text.source).toContain('`number` input');
  });

  test.each([{}, { job: 'plan', number: '7; rm' }, { job: 'plan', number: '7', key: 'a --> b' }])(
    '%j is refused',
    (inputs) => {
      expect(() => read('workflow_dispatch', { inputs })).toThrow(InputError);
    },
  );

  test("the Action's own job input wins, and its sender is still checked where anyone can cause the event", () => {
    const inputs = { job: 'fix-integration', number: '', args: '' };
    expect(read('pull_request', { action: 'opened', pull_request: pull }, { inputs })).toMatchObject({
      authorize: 'ada',
      request: { job: 'fix-integration', number: 7 },
    });
    expect(read('schedule', { schedule: '0 0 * * 1' }, { inputs: { job: 'retire' } }).request.job).toBe('retire');
  });

  test('carry any request there and back, in at most ten strings', () => {
    const request = fc.record({
      job: fc.constant('plan'),
      args: fc.string({ unit: 'grapheme' }).map((text) => text.trim()),
      number: fc.option(fc.integer({ min: 1 }), { nil: undefined }),
      key: fc.nat().map((id) => `comment-${id}`),
      sender: fc.constantFrom('ada', 'ada_acme', undefined),
      seen: fc.record(
        { head: fc.constant('abc'), text: fc.constant('def'), at: fc.constant(issue.updated_at) },
        { requiredKeys: [] },
      ),
    });
    const property = fc.property(request, (sent) => {
      const inputs = toInputs(sent);
      expect(Object.keys(inputs).length).toBeLessThanOrEqual(10);
      expect(fromInputs(inputs, { job: '', args: '', key: 'run-1' })).toEqual(sent);
    });
    fc.assert(property, { seed: 1 });
  });
});

test('a payload of any shape is nothing, not a crash', () => {
  const field = fc.jsonValue({ maxDepth: 2 });
  const payload = fc.record({
    action: fc.constantFrom('created', 'labeled', 'closed'),
    comment: field,
    issue: field,
    label: field,
    pull_request: field,
  });
  const property = fc.property(fc.constantFrom('issue_comment', 'issues', 'pull_request'), payload, (name, some) => {
    expect(read(name, some).kind).toBe('nothing');
  });
  fc.assert(property, { seed: 1 });
});
