// The workflows, held to GitHub's own parser and expression evaluator and to its example payloads.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/action-parser';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { jobs } from '../../src/jobs/table.ts';
import { toInputs, WORKFLOW_PATH } from '../../src/triggers/dispatch.ts';
import { readEvent } from '../../src/triggers/event.ts';
import { groupOf } from '../../src/triggers/runs.ts';
import { PROJECT, runCli, scratchRepo } from '../support/scratch.ts';

const examples = createRequire(import.meta.url)('@octokit/webhooks-examples');
const file = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const shipped = parse(file(WORKFLOW_PATH));

async function faultsIn(content: string) {
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter());
  const template = value && (await convertWorkflowTemplate(context, value));
  return [...context.errors.getErrors().map(({ message }) => message), ...(template?.errors ?? [])];
}

function evaluate(expression: string, { name, payload }) {
  const contexts = { github: { event_name: name, event: payload, run_id: 55 }, inputs: payload.inputs ?? {} };
  const tree = new Parser(new Lexer(expression).lex().tokens, Object.keys(contexts), []).parse();
  return new Evaluator(tree, JSON.parse(JSON.stringify(contexts), data.reviver)).evaluate().coerceString();
}
const render = (text: string, event) => text.replace(/\$\{\{([^]*?)\}\}/g, (_, inner) => evaluate(inner, event));
const starts = (event) =>
  (shipped.on[event.name]?.types?.includes(event.payload.action) ?? event.name in shipped.on) &&
  evaluate(shipped.jobs.slicewright.if, event) === 'true';
const groupFor = (event) => render(shipped.jobs.slicewright.concurrency.group, event);
const read = (event) => readEvent({ id: '55', ...event }, jobs);

const real = (name: string, action?: string) =>
  examples
    .find((kind) => kind.name === name)
    .examples.filter((payload) => !action || payload.action === action)
    .map((payload) => ({ name, payload }));
const changed = ({ name, payload }, change: object) => ({ name, payload: { ...payload, ...change } });
const [anyComment] = real('issue_comment', 'created');
const commented = (body: string, event = anyComment) => changed(event, { comment: { ...event.payload.comment, body } });

test.each(readdirSync(join(PROJECT, '.github/workflows')))('%s is valid and stores no credentials', async (name) => {
  const text = file(`.github/workflows/${name}`);
  expect(await faultsIn(text)).toEqual([]);
  const workflow = parse(text);
  expect(Object.values(workflow.permissions)).not.toContain('write');
  const steps = Object.values(workflow.jobs).flatMap((job) => job.steps ?? []);
  for (const step of steps.filter(({ uses }) => uses?.startsWith('actions/checkout'))) {
    expect(step.with['persist-credentials']).toBe(false);
  }
});

test('the parser does find a fault', async () => {
  expect(await faultsIn(file(WORKFLOW_PATH).replace('queue: max', 'quue: max'))).not.toEqual([]);
});

test('action.yml is valid, and has every input that the workflow gives', () => {
  const { context } = parseAction({ name: 'action.yml', content: file('action.yml') }, new NoOperationTraceWriter());
  expect(context.errors.getErrors()).toEqual([]);
  const given = Object.keys(shipped.jobs.slicewright.steps.at(-1).with);
  expect(Object.keys(parse(file('action.yml')).inputs)).toEqual(expect.arrayContaining(given));
});

describe("the workflow's if", () => {
  test("starts no runner for GitHub's example events, none of which asks for a job", () => {
    const events = ['issue_comment', 'issues', 'pull_request'].flatMap((name) => real(name));
    expect(events.length).toBeGreaterThan(50);
    expect(events.filter((event) => starts(event) || read(event).kind !== 'nothing')).toEqual([]);
  });

  test('never filters out what the parser accepts', () => {
    const names = fc.constantFrom(...jobs.map(({ name }) => name), 'cancel', 'help', 'paln');
    const space = fc.constantFrom(' ', '  ', '\t', '\u00a0');
    const command = fc.oneof(
      fc.constantFrom('/fix-integration', '/slice'),
      fc.tuple(space, names).map(([gap, name]) => `/slice${gap}${name}`),
    );
    const around = fc.constantFrom('', ' ', '\r\n', '\ufeff', 'Fine.\n', '\n> a quote\n\n', '`', ' cancel-order');
    const comments = fc
      .tuple(around, fc.mixedCase(command), around, fc.constantFrom(...real('issue_comment', 'created')))
      .map(([before, text, after, event]) => commented(`${before}${text}${after}`, event));
    const labels = fc
      .tuple(
        fc.mixedCase(fc.constantFrom('slice:', 'slice: ', ' slice:')),
        fc.mixedCase(names),
        fc.constantFrom(...real('issues', 'labeled'), ...real('pull_request', 'labeled')),
      )
      .map(([prefix, name, event]) => changed(event, { label: { name: `${prefix}${name}` } }));
    const merges = fc
      .tuple(
        fc.constantFrom(...jobs.flatMap((job) => job.onMergeOf ?? [])),
        fc.constantFrom(...real('pull_request', 'closed')),
      )
      .map(([prefix, event]) => {
        const pull = event.payload.pull_request;
        return changed(event, {
          pull_request: { ...pull, merged: true, head: { ...pull.head, ref: `${prefix}cards` } },
        });
      });

    for (const events of [comments, labels, merges]) {
      const accepted = events.filter((event) => read(event).kind !== 'nothing');
      fc.assert(fc.property(accepted, starts), { seed: 1 });
    }
  });

  test('lets each schedule through to its job', () => {
    const events = shipped.on.schedule.map(({ cron }) => ({ name: 'schedule', payload: { schedule: cron } }));
    expect(events.filter(starts).map((event) => read(event).request.job)).toEqual([
      'retire-session',
      'refresh-learnings',
    ]);
  });
});

test('jobs share a queue with their issue, which the run is named for, and cancel and help stay out of it', () => {
  const group = groupOf(anyComment.payload.issue.number);
  const queued = ['/slice plan', '/slice plan cancel-order', '> Use `/slice cancel` to stop\n\n/slice plan'];
  for (const event of queued.map((body) => commented(body))) {
    expect(groupFor(event)).toBe(group);
    expect(render(shipped['run-name'], event).split(' ')[0]).toBe(group);
  }
  for (const body of ['/slice cancel', '\n /Slice Cancel\r\nthanks', '/slice help']) {
    expect(groupFor(commented(body))).toBe('slicewright-run-55');
  }
});

test("both forms take the App's dispatch, and name its run so that the App finds it", async () => {
  const repo = scratchRepo();
  await runCli(repo.root, ['init', '--app']);
  const dispatchOnly = parse(repo.read(WORKFLOW_PATH));
  expect(await faultsIn(repo.read(WORKFLOW_PATH))).toEqual([]);
  expect(Object.keys(dispatchOnly.on)).toEqual(['schedule', 'workflow_dispatch']);

  const seen = { head: 'abc', text: 'def', at: '2026-01-01T10:00:00Z' };
  const inputs = toInputs({ job: 'plan', args: 'cards', number: 7, key: 'comment-9', sender: 'ada', seen });
  const event = changed(real('workflow_dispatch')[0], { inputs });
  expect(starts(event)).toBe(true);
  for (const workflow of [shipped, dispatchOnly]) {
    expect(Object.keys(workflow.on.workflow_dispatch.inputs).sort()).toEqual(Object.keys(inputs).sort());
    expect(render(workflow['run-name'], event)).toBe(`${groupOf(7)} plan comment-9`);
    expect(render(workflow.jobs.slicewright.concurrency.group, event)).toBe(groupOf(7));
  }
});
