// A slice's files, read into the things that jobs count, check and compare.
import type { Draft } from '../repo/draft.ts';
import { type Diagram, type Entity, readDiagram } from './slice/diagram.ts';
import { type Endpoint, readEndpoints } from './slice/endpoints.ts';
import { type ErrorCode, readErrorCodes } from './slice/error-codes.ts';
import { type Passage, passagesOf } from './slice/passages.ts';
import { readRules, type Rule } from './slice/rules.ts';
import { readShapes } from './slice/shapes.ts';
import { readStories, type Story } from './slice/stories.ts';
import { readTexts } from './text-files.ts';

export { readCases } from './slice/cases.ts';

export const PLAN = 'plan.md';
export const CONTRACT = 'shared.md';
export const FLOWS = 'flows.md';
export const SCHEMA = 'schema.mmd';
export const SLICE_FILES: readonly string[] = [PLAN, CONTRACT, 'backend.md', 'frontend.md', FLOWS, SCHEMA];

/** In characters. A longer file is not read, and the lint says so. */
export const LONGEST_FILE = 250_000;

/** Text by file name, as in `plan.md`. A file that is missing has no entry. */
export type SliceFiles = ReadonlyMap<string, string>;

/** Each item has a `file` (its name, as in `shared.md`), a `line` and its own `text`. */
export interface Slice {
  /** Deferred ones too, marked `deferred`. */
  stories: Story[];
  /** Those that the contract defines, without those that it only borrows or mentions. */
  endpoints: Endpoint[];
  errorCodes: ErrorCode[];
  /** Those of the diagram. */
  entities: Entity[];
  /** The contract's named shapes. */
  shapes: Entity[];
  rules: Rule[];
  diagramFault: Diagram['fault'];
  /** Every line of the Markdown files that says something. */
  passages: Passage[];
}

/** The six files in a folder of the plans branch. */
export async function readSliceFiles(plans: Draft, folder: string): Promise<SliceFiles> {
  return (await readManySlices(plans, [folder]))[0]!;
}

/** Like `readSliceFiles`, for many folders at the cost of one. */
export async function readManySlices(plans: Draft, folders: readonly string[]): Promise<SliceFiles[]> {
  const paths = folders.flatMap((folder) => SLICE_FILES.map((name) => `${folder}/${name}`));
  const texts = await readTexts(plans, paths);
  return folders.map((folder) => {
    const present = SLICE_FILES.filter((name) => texts.has(`${folder}/${name}`));
    return new Map(present.map((name) => [name, texts.get(`${folder}/${name}`)!]));
  });
}

export function readSlice(files: SliceFiles): Slice {
  const textOf = (name: string): string => {
    const text = files.get(name) ?? '';
    return text.length > LONGEST_FILE ? '' : text;
  };
  const passages = SLICE_FILES.filter((name) => name !== SCHEMA).flatMap((name) => passagesOf(name, textOf(name)));
  const inFile = (name: string): Passage[] => passages.filter(({ file }) => file === name);
  const endpoints = readEndpoints(inFile(CONTRACT));
  const diagram = readDiagram(SCHEMA, textOf(SCHEMA));
  return {
    stories: readStories(passages),
    endpoints,
    errorCodes: readErrorCodes(inFile(CONTRACT)),
    entities: diagram.entities,
    shapes: readShapes(inFile(CONTRACT)),
    rules: readRules(inFile('backend.md')),
    diagramFault: diagram.fault,
    passages,
  };
}
