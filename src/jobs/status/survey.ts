// What the plans branch holds, as data.
import { InputError } from '../../errors.ts';
import { type Drift, findDrift } from '../../plans/drift.ts';
import { type IndexKind, indexPath, type IndexRow, readIndex } from '../../plans/indexes.ts';
import { listSessions, listSlices, type SlicePlan } from '../../plans/layout.ts';
import { pairByName } from '../../plans/names.ts';
import { recordedIssue, recordedScore } from '../../plans/recorded.ts';
import { currentScore } from '../../plans/score.ts';
import { readManySlices } from '../../plans/slice.ts';
import { readTexts } from '../../plans/text-files.ts';
import { graphFaults, readWorkGraph, workGraphPath } from '../../plans/work-graph.ts';
import type { Draft } from '../../repo/draft.ts';

export interface SliceState {
  name: string;
  /** Null for a row with no folder. */
  state: 'draft' | 'released' | 'retired' | null;
  folder: string | null;
  /** The index's, or null for a folder with no row. */
  status: string | null;
  score: number | null;
  issue: number | null;
  nodes: { done: number; total: number; blocked: string[] } | null;
}

export interface Problem {
  kind: 'no-row' | 'no-folder' | 'no-file' | 'repeated' | 'work-graph';
  name: string;
  file: string;
  line?: number;
  message: string;
}

export interface Survey {
  slices: SliceState[];
  sessions: { name: string; status: string | null; path: string | null }[];
  problems: Problem[];
  drift: Drift[];
}

export async function survey(plans: Draft): Promise<Survey> {
  const folders = listSlices(plans);
  const slices = pairByName(await readIndex(plans, 'slices'), folders);
  const sessions = pairByName(await readIndex(plans, 'sessions'), listSessions(plans)).filter(
    ({ rows, plan }) => rows.length > 0 || !plan?.retired,
  );
  const graphOf = (plan: SlicePlan): string =>
    plan.stage === 'draft' || plan.retired ? '' : workGraphPath(plans, plan);
  const texts = await readTexts(
    plans,
    folders.flatMap((plan) => [plan.path, graphOf(plan)]),
  );
  const contents = await readManySlices(
    plans,
    folders.map(({ folder }) => folder),
  );
  const filesOf = new Map(folders.map((plan, i) => [plan, contents[i]!]));

  const problems = [
    ...slices.flatMap(({ name, rows, plan }) => mismatches(plans, 'slices', name, rows, plan?.folder)),
    ...sessions.flatMap(({ name, rows, plan }) => mismatches(plans, 'sessions', name, rows, plan?.path)),
    ...twiceOver(folders),
  ];
  const states = slices.map(({ name, rows, plan }): SliceState => {
    const text = texts.get(plan?.path ?? '') ?? '';
    const file = plan ? graphOf(plan) : '';
    const { nodes, faults } = progressOf(texts.get(file));
    problems.push(...faults.map((message): Problem => ({ kind: 'work-graph', name, file, message })));
    return {
      name,
      state: plan?.retired ? 'retired' : (plan?.stage ?? null),
      folder: plan?.folder ?? null,
      status: statusOf(rows),
      score: (plan && !plan.retired ? currentScore(filesOf.get(plan)!) : recordedScore(text)) ?? null,
      issue: recordedIssue(text) ?? null,
      nodes,
    };
  });

  const contracts = slices.flatMap(({ name, plan }) => (plan ? [{ name, files: filesOf.get(plan)! }] : []));
  return {
    slices: states,
    sessions: sessions.map(({ name, rows, plan }) => ({ name, status: statusOf(rows), path: plan?.path ?? null })),
    problems,
    drift: findDrift(contracts),
  };
}

function statusOf([row]: readonly IndexRow[]): string | null {
  return row ? (row.status ?? row.statusText) : null;
}

function progressOf(text: string | undefined): { nodes: SliceState['nodes']; faults: string[] } {
  if (text === undefined) return { nodes: null, faults: [] };
  try {
    const nodes = readWorkGraph(text);
    const done = nodes.filter(({ status }) => status === 'done').length;
    const blocked = nodes.filter(({ status }) => status === 'blocked').map(({ id }) => id);
    return { nodes: { done, total: nodes.length, blocked }, faults: graphFaults(nodes) };
  } catch (error) {
    // One slice's broken file must not hide all the others.
    if (error instanceof InputError) return { nodes: null, faults: [error.message] };
    throw error;
  }
}

function mismatches(plans: Draft, index: IndexKind, name: string, rows: IndexRow[], path?: string): Problem[] {
  const [first, second] = rows;
  if (first && path && !second) return [];
  const file = indexPath(plans, index);
  if (!first) return [{ kind: 'no-row', name, file, message: `${path} has no row. Add one.` }];
  if (second) {
    const message = `${name} has ${rows.length} rows. Keep one.`;
    return [{ kind: 'repeated', name, file, line: second.line, message }];
  }
  const lacks = index === 'slices' ? 'folder' : 'file';
  const message = `${name} has a row but no ${lacks}. Plan it, or remove the row.`;
  return [{ kind: `no-${lacks}`, name, file, line: first.line, message }];
}

function twiceOver(folders: readonly SlicePlan[]): Problem[] {
  const built = new Set(
    folders.filter(({ stage, retired }) => stage === 'released' && !retired).map(({ name }) => name),
  );
  return folders
    .filter(({ stage, name }) => stage === 'draft' && built.has(name))
    .map(({ name, path }) => {
      const message = `${name} is both a draft and released, and jobs use the released one. Rename or remove the draft.`;
      return { kind: 'repeated', name, file: path, message };
    });
}
