import { readFrontMatter } from '../markdown/front-matter.ts';
import { linesOf } from '../markdown/lines.ts';
import { cutValues } from './cut-values.ts';
import type { KnownPaths } from './known-paths.ts';
import type { Learning } from './learning.ts';
import { deadReferences, describeDead } from './references.ts';
import { followsSchema, schemaFaults } from './schema.ts';

export interface Problem {
  path: string;
  line: number;
  kind: 'schema' | 'cut-value' | 'dead-path' | 'dead-link';
  message: string;
}

export function checkLearning(learning: Learning, known: KnownPaths): Problem[] {
  const { path } = learning;
  const dead = deadReferences(learning, known).map((reference): Problem => {
    return { path, line: reference.line, kind: `dead-${reference.kind}`, message: describeDead(reference, known) };
  });
  return [...(followsSchema(path) ? frontMatterProblems(learning) : []), ...dead].sort((a, b) => a.line - b.line);
}

export function frontMatterProblems({ path, text }: { path: string; text: string }): Problem[] {
  const { data, end, error } = readFrontMatter(text);
  const fault = (message: string, line = 1): Problem => ({ path, line, kind: 'schema', message });
  if (end === 0) {
    return [fault('There is no front matter. It needs module, date, problem_type, component and severity.')];
  }
  const lines = linesOf(text.slice(0, end));
  const lineOf = (field: string): number => lines.find((line) => line.text.startsWith(`${field}:`))?.number ?? 1;
  return [
    ...(error ? [fault(`The front matter is not valid YAML. ${error}.`)] : []),
    ...cutValues(text).map(({ line, message }): Problem => ({ path, line, kind: 'cut-value', message })),
    ...schemaFaults(data).map(({ field, message }) => fault(message, lineOf(field))),
  ];
}
