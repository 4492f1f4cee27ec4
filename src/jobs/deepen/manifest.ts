import { InputError } from '../../errors.ts';
import type { Draft } from '../../repo/draft.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Ports } from '../job.ts';
import { takeRecord } from './plan/record.ts';
import { type Files, type PlanSection, sectionsOf } from './plan/sections.ts';
import { weakest } from './plan/weakness.ts';
import { readDependencies } from './versions/installed.ts';
import { describeLibrary, librariesOf, type Library } from './versions/libraries.ts';

/** All that code can tell about a plan before any model is asked. */
export interface Manifest {
  /** Without the Decision Record. */
  files: Files;
  /** The Decision Record of an earlier run, or empty. */
  record: string;
  sections: PlanSection[];
  /** The sections to research. */
  focus: PlanSection[];
  libraries: Library[];
  mismatches: string[];
  /** Lock files and manifests that could not be read. */
  unreadable: string[];
}

const MOST_SECTIONS = 1000;

export async function buildManifest(whole: Files, code: Draft, all: boolean, ports: Ports): Promise<Manifest> {
  const { files, record } = takeRecord(whole);
  const sections = sectionsOf(files);
  const [name] = files.keys();
  if (sections.length === 0) throw new InputError(`${name} is empty. Write the plan first, then deepen it.`);
  if (sections.length > MOST_SECTIONS) throw new InputError(`${name} has over ${MOST_SECTIONS} sections. Split it.`);
  const { dependencies, unreadable } = await readDependencies(code, ports.scope.hidden);
  const libraries = librariesOf([...files.values()].join('\n'), dependencies);
  const focus = weakest(sections, all ? Infinity : ports.config.deepen.sections);
  const mismatches = libraries.flatMap((library) => library.mismatches);
  return { files, record, sections, focus, libraries, mismatches, unreadable };
}

/** The numbered plan and its libraries, as workers see them. */
export function showManifest({ sections, libraries, mismatches }: Manifest): string {
  const numbered = sections.map(({ id, path, text }) =>
    tagged('section', text.replace(/\r\n?/g, '\n'), { id: String(id), file: path }),
  );
  const versions = tagged('libraries', [...libraries.map(describeLibrary), ...mismatches].join('\n'));
  return [tagged('plan', numbered.join('\n')), versions].filter(Boolean).join('\n\n');
}
