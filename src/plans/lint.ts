// What code can tell about a plan, for free.
import { misspeltCodes } from './lint/code-names.ts';
import { misspeltEntities } from './lint/entity-names.ts';
import { implementationCode } from './lint/implementation.ts';
import { placeholders } from './lint/placeholders.ts';
import { type Problem, problemAt } from './lint/problem.ts';
import { endpointsInNoFlow, incompleteStories } from './lint/tracing.ts';
import { isUnder, type Passage } from './slice/passages.ts';
import { CONTRACT, LONGEST_FILE, readSlice, SCHEMA, type Slice, SLICE_FILES, type SliceFiles } from './slice.ts';

export type { Problem } from './lint/problem.ts';

/** Sections about other things than the slice, whose names are their own. */
const COMMENTARY = /^[\d. ]*(?:nearby slices|readme drift|adopt, borrow)/i;
const BARE_LABEL = /^[\w-]+(?: [\w-]+){0,2}:$/;

const MOST_ITEMS = 500;

export type Check = 'files' | 'sections' | 'placeholders' | 'diagram' | 'stories' | 'flows' | 'names' | 'code';

/** A plan's problems, in the order of its files and lines. */
export function lintSlice(files: SliceFiles): Problem[] {
  return Object.values(lintByCheck(files))
    .flat()
    .sort((a, b) => SLICE_FILES.indexOf(a.file) - SLICE_FILES.indexOf(b.file) || a.line - b.line);
}

export function lintByCheck(files: SliceFiles): Partial<Record<Check, Problem[]>> {
  const slice = readSlice(files);
  const excess = overTheLimit(slice);
  if (excess.length > 0) return { files: excess };
  const unusable = SLICE_FILES.flatMap((file) => {
    const message = whyUnusable(file, files.get(file), slice);
    return message ? [{ file, line: 1, message }] : [];
  });
  // A file that cannot be used is one problem, and not one more for each thing that it should hold.
  const usable = (file: string): boolean => !unusable.some((problem) => problem.file === file);
  const spec = { ...slice, passages: slice.passages.filter((passage) => !isUnder(passage, COMMENTARY)) };
  return {
    files: unusable,
    sections: emptySections(slice).filter(({ file }) => usable(file)),
    placeholders: placeholders(slice, files),
    diagram: usable(SCHEMA) ? diagramProblems(slice) : [],
    stories: incompleteStories(slice, usable),
    flows: endpointsInNoFlow(slice, usable),
    names: [...(usable(CONTRACT) ? misspeltCodes(spec) : []), ...misspeltEntities(spec)],
    code: implementationCode(slice.passages),
  };
}

/** Several checks compare each item with every other, so they need a bound. */
function overTheLimit({ stories, endpoints, errorCodes, entities }: Slice): Problem[] {
  return Object.entries({ stories, endpoints, 'error codes': errorCodes, entities }).flatMap(([kind, items]) => {
    const message = `The plan is over the limit of ${MOST_ITEMS} ${kind}. Split the slice.`;
    return items[MOST_ITEMS] ? [problemAt(items[MOST_ITEMS], message)] : [];
  });
}

function whyUnusable(file: string, text: string | undefined, { passages }: Slice): string | undefined {
  if (text === undefined) return `${file} is missing. A plan has six files: ${SLICE_FILES.join(', ')}.`;
  if (text.length > LONGEST_FILE) {
    return `${file} is over the limit of ${LONGEST_FILE.toLocaleString('en-US')} characters. Split the slice.`;
  }
  const saysSomething =
    file === SCHEMA ? text.trim() !== '' : passages.some((line) => line.file === file && line.kind !== 'heading');
  return saysSomething ? undefined : `${file} is empty. Fill it in, or say in one line why it does not apply.`;
}

function emptySections({ passages }: Slice): Problem[] {
  const isEmpty = ({ next, depth }: Passage): boolean => {
    let line = next;
    while (line && line.kind !== 'heading' && BARE_LABEL.test(line.text)) line = line.next;
    return !line || (line.kind === 'heading' && line.depth <= depth);
  };
  return passages
    .filter((passage) => passage.kind === 'heading' && isEmpty(passage))
    .map(({ file, line, text }) => ({
      file,
      line,
      message: `The section "${text}" is empty. Fill it in or remove it.`,
    }));
}

function diagramProblems({ diagramFault: fault, entities }: Slice): Problem[] {
  if (fault) return [{ file: SCHEMA, line: fault.line, message: `The diagram does not parse: ${fault.message}.` }];
  const message = 'The diagram is empty. Draw the entities that the slice reads or writes.';
  return entities.length > 0 ? [] : [{ file: SCHEMA, line: 1, message }];
}
