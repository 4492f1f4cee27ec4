import { InputError } from '../../errors.ts';
import type { Content } from '../../markdown/write.ts';
import { type Drift, findDrift } from '../../plans/drift.ts';
import { listSlices } from '../../plans/layout.ts';
import { withScore } from '../../plans/score.ts';
import { LONGEST_FILE, PLAN, readManySlices, readSliceFiles, type SliceFiles } from '../../plans/slice.ts';
import { checkPlansWritable } from '../../plans/store.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Ports } from '../job.ts';
import { linesByPeople, type OwnLine } from './authors.ts';
import { type Briefing, openBriefing } from './briefing.ts';
import type { Assessment } from './score.ts';

export interface SliceName {
  name: string;
  /** As in `draft/billing`. */
  folder: string;
  retired?: boolean;
}

/** One slice while a job works on it. Nothing here is on the plans branch until it is saved. */
export interface Workbench {
  readonly ports: Ports;
  readonly briefing: Briefing;
  slice: SliceName;
  /** The files as they were on the plans branch. Neither these nor `files` hold a score. */
  base: SliceFiles;
  /** The files after the last worker that finished. */
  files: SliceFiles;
  /** Of `files`, or absent. */
  assessment?: Assessment;
  /** The score of each round. */
  readonly scores: number[];
  readonly byPeople: readonly OwnLine[];
  /** Whether code refuses an edit that changes one of `byPeople`. */
  protectsPeople: boolean;
  /** What the slice's contract has to agree with. */
  readonly siblings: readonly Sibling[];
  /** For the index, where the slice has no row yet. */
  description?: string;
  /** The issue to record, where plan.md records none. */
  issue?: number;
  /** Tagged material that every worker on the plan gets, such as the request. */
  readonly background: string[];
  readonly notes: Content[];
  /** Whether a phase was left undone because its worker failed. */
  fellShort: boolean;
}

export interface Sibling {
  name: string;
  files: SliceFiles;
}

/** Refuses, before anything is spent, a slice that could not be saved. */
export async function openWorkbench(ports: Ports, plans: Draft, slice: SliceName): Promise<Workbench> {
  refuseRetired(slice);
  await checkPlansWritable(ports);
  const stored = await readSliceFiles(plans, slice.folder);
  const [tooLong] = [...stored].find(([, text]) => text.length > LONGEST_FILE) ?? [];
  if (tooLong) {
    throw new InputError(
      `${slice.folder}/${tooLong} is over the limit of ${LONGEST_FILE.toLocaleString('en-US')} characters. Split the slice.`,
    );
  }
  const [briefing, byPeople, siblings] = await Promise.all([
    openBriefing(ports),
    linesByPeople(plans, slice.folder, stored),
    siblingsOf(plans, slice),
  ]);
  const files = withScore(stored, undefined);
  const state = { scores: [], background: [], notes: [], protectsPeople: false, fellShort: false };
  return { ports, briefing, slice, base: files, files, byPeople, siblings, ...state };
}

export function refuseRetired({ name, retired }: SliceName): void {
  if (retired) throw new InputError(`${name} is retired. Plan further work as a slice with another name.`);
}

export async function siblingsOf(plans: Draft, slice: SliceName): Promise<Sibling[]> {
  const others = listSlices(plans).filter(({ name }) => name !== slice.name);
  const files = await readManySlices(
    plans,
    others.map(({ folder }) => folder),
  );
  return others.map(({ name }, i) => ({ name, files: files[i]! }));
}

export function driftOf(name: string, files: SliceFiles, siblings: readonly Sibling[]): Drift[] {
  return findDrift([{ name, files }, ...siblings]).filter(({ slices }) => slices[0] === name);
}

export function editPlanFile(bench: Workbench, edit: (text: string) => string): void {
  bench.files = new Map(bench.files).set(PLAN, edit(bench.files.get(PLAN) ?? ''));
}
