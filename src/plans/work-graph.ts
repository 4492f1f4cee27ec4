// WORKGRAPH.md: reading it, checking it and changing a node in place.
import { InputError } from '../errors.ts';
import { applyEdits } from '../markdown/lines.ts';
import type { Draft } from '../repo/draft.ts';
import { type SlicePlan, spelt, WORK_GRAPH } from './layout.ts';
import { readText } from './text-files.ts';
import { bulletNodes } from './work-graph-bullets.ts';
import { jsonNodes } from './work-graph-json.ts';
import { nodeOf, type WorkNode, type WrittenNode } from './work-graph-node.ts';

export type { NodeStatus, WorkNode } from './work-graph-node.ts';

export function workGraphPath(plans: Draft, slice: SlicePlan): string {
  return spelt(plans, `${slice.folder}/${WORK_GRAPH}`);
}

/** A slice's nodes, or nothing when it has no work graph. */
export async function loadWorkGraph(plans: Draft, slice: SlicePlan): Promise<WorkNode[] | undefined> {
  const text = await readText(plans, workGraphPath(plans, slice));
  return text === undefined ? undefined : readWorkGraph(text);
}

/** Reads either form, or throws an `InputError`. `graphFaults` says whether the nodes fit together. */
export function readWorkGraph(text: string): WorkNode[] {
  return writtenNodes(text).map(({ fields }) => nodeOf(fields));
}

/** Sets or adds fields of one node, such as its status, in the form that the file has. Every other byte stays. */
export function setNodeFields(text: string, id: string, fields: Partial<WorkNode>): string {
  const node = writtenNodes(text).find((written) => nodeOf(written.fields).id === id);
  if (!node) throw new InputError(`The work graph no longer has a node ${id}. Put it back, or ask again.`);
  const edits = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [node.set(name, value)]));
  return applyEdits(text, edits);
}

export type Dependent = Pick<WorkNode, 'id' | 'depends_on'>;

/** Why the nodes cannot be put in order: missing, repeated and unknown ids, and cycles. */
export function graphFaults(nodes: readonly Dependent[]): string[] {
  const ids = nodes.map(({ id }) => id);
  const faults = nodes.flatMap(({ id, depends_on }, at) => [
    ...(id ? [] : [`Node number ${at + 1} has no id. Give it one.`]),
    ...(id && ids.indexOf(id) < at ? [`Two nodes have the id ${id}. Give each its own.`] : []),
    ...depends_on
      .filter((other) => !ids.includes(other))
      .map((other) => `${id} depends on ${other}, an unknown id. Use the id of a node, or drop the dependency.`),
  ]);
  const cycle = findCycle(nodes);
  return cycle ? [...faults, `The dependencies form a cycle: ${cycle.join(' -> ')}. Drop one of them.`] : faults;
}

function findCycle(nodes: readonly Dependent[]): string[] | undefined {
  const unvisited = new Map(nodes.map(({ id, depends_on }) => [id, depends_on]));
  const visit = (id: string, trail: string[]): string[] | undefined => {
    if (trail.includes(id)) return [...trail.slice(trail.indexOf(id)), id];
    const dependencies = unvisited.get(id) ?? [];
    unvisited.delete(id);
    return dependencies.map((other) => visit(other, [...trail, id])).find(Boolean);
  };
  return nodes.map(({ id }) => visit(id, [])).find(Boolean);
}

function writtenNodes(text: string): WrittenNode[] {
  const nodes = jsonNodes(text) ?? bulletNodes(text);
  if (nodes.length > 0) return nodes;
  throw new InputError(
    'The work graph has no nodes. Give them in a fenced JSON block { "nodes": [...] }, or as bullets under headings.',
  );
}
