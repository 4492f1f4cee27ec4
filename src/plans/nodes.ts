// The pieces that a plan is built in, and what is recorded of them. A session plan is one piece.
import { InputError } from '../errors.ts';
import { frontMatterValue, readFrontMatter, setFrontMatter } from '../markdown/front-matter.ts';
import type { Draft } from '../repo/draft.ts';
import type { Plan } from './layout.ts';
import { editText, readText } from './text-files.ts';
import { nodeOf } from './work-graph-node.ts';
import { loadWorkGraph, setNodeFields, workGraphPath, type WorkNode } from './work-graph.ts';

export interface NodeRecord extends Partial<Pick<WorkNode, 'status' | 'acceptance_tests' | 'no_tests_reason'>> {
  /** Written only once the reviewer has objected to the acceptance suite. */
  tests_review?: 'objections' | 'approved';
}

/** A session plan's own `status` is the plan's, so its one node's goes under another key. */
const SESSION_KEYS = {
  status: 'build',
  acceptance_tests: 'acceptance_tests',
  no_tests_reason: 'no_tests_reason',
  tests_review: 'tests_review',
};

/** Nothing for a slice that has no work graph. */
export async function loadNodes(plans: Draft, plan: Plan): Promise<WorkNode[] | undefined> {
  if (plan.kind === 'slice') return loadWorkGraph(plans, plan);
  const { data, body } = readFrontMatter((await readText(plans, plan.path)) ?? '');
  const recorded = Object.entries(SESSION_KEYS)
    .map(([field, key]) => [field, frontMatterValue(data, key)] as const)
    .filter(([, value]) => value !== undefined);
  const title = /^# (.+)/m.exec(body)?.[1];
  return [nodeOf({ id: plan.name, title, context: body, ...Object.fromEntries(recorded) })];
}

export async function recordNodes(plans: Draft, plan: Plan, records: ReadonlyMap<string, NodeRecord>): Promise<void> {
  const set = (text: string, [id, record]: [string, NodeRecord]): string => {
    if (plan.kind === 'slice') return setNodeFields(text, id, { ...record });
    const given = Object.entries(record).filter(([, value]) => value !== undefined);
    return setFrontMatter(
      text,
      Object.fromEntries(given.map(([field, value]) => [SESSION_KEYS[field as keyof NodeRecord], value])),
    );
  };
  const path = plan.kind === 'slice' ? workGraphPath(plans, plan) : plan.path;
  if (!plans.has(path)) throw new InputError(`${path} was moved or removed while the job ran.`);
  await editText(plans, path, (text) => [...records].reduce(set, text));
}
