import { posix } from 'node:path';
import type { Markdown } from '../../markdown/write.ts';
import { lintSlice, type Problem } from '../../plans/lint.ts';
import { putRecord, takeRecord } from './plan/record.ts';
import { applyRewrites, type Rewrite } from './plan/rewrite.ts';
import type { Files } from './plan/sections.ts';
import { faultsOf, type Obligation } from './plan/verify.ts';

/** All that a run wants to change in a plan. */
export interface Deepening {
  rewrites: Rewrite[];
  record: Markdown;
  due: Obligation[];
  isSlice: boolean;
}

export function lint(files: Files): Problem[] {
  return lintSlice(new Map([...files].map(([path, text]) => [posix.basename(path).toLowerCase(), text])));
}

/** The finished files, and every reason not to save them. `before` has no Decision Record. */
export function assemble(before: Files, deepening: Deepening): { files: Files; faults: string[] } {
  const { rewrites, record, due, isSlice } = deepening;
  const files = putRecord(applyRewrites(before, rewrites), record);
  const touched = rewrites.map(({ section }) => section.id);
  const faults = faultsOf(before, takeRecord(files).files, touched, due);
  return { files, faults: isSlice ? [...faults, ...lintFaults(before, files)] : faults };
}

/** Problems that the slice already had are not held against the writer, who may not have been asked about them. */
function lintFaults(before: Files, after: Files): string[] {
  const keyOf = ({ file, message }: Problem): string => `${file} ${message.replace(/(?<=:|line )\d+/g, '')}`;
  const old = lint(before).map(keyOf);
  return lint(after).flatMap((problem) => {
    const at = old.indexOf(keyOf(problem));
    if (at >= 0) old.splice(at, 1);
    return at < 0 ? `Lint, ${problem.file}: ${problem.message}` : [];
  });
}
