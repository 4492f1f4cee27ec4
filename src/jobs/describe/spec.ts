// A spec as the worker gives it, and what code holds it to.
import * as z from 'zod';
import { placeholderIn } from '../../plans/lint/placeholders.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Scope } from '../../repo/scope.ts';
import { decode } from '../../text/decode.ts';
import { count } from '../../text/words.ts';

export const CASE_TYPES = ['happy', 'error', 'regression', 'edge'] as const;
const text = z.string().trim().min(1);

const testCase = z.object({
  title: text,
  type: z.enum(CASE_TYPES),
  given: text.describe('The state beforehand, with concrete values.'),
  when: text.describe('The one action, with its concrete input.'),
  then: text.describe('What can be observed afterwards.'),
  method: z
    .enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'])
    .nullish()
    .describe('For an API case only.'),
  path: z.string().nullish().describe('For an API case only, as in /orders/42.'),
  status: z.int().min(100).max(599).nullish().describe('For an API case only.'),
  errorCode: z
    .string()
    .nullish()
    .describe('For an API case with a status from 400. Write "none" if the API gives no code.'),
});

export const specShape = z.object({
  title: text.max(100).describe('What will be true once the change is made, in a few words.'),
  tag: text.max(40).describe('The domain in a word, such as billing. Reuse a known tag where one fits.'),
  type: z.enum(['bug fix', 'feature', 'refactor']),
  affected: z
    .array(z.object({ path: text, line: z.int().min(1), what: text.describe('What is there, in a few words.') }))
    .min(1)
    .describe('Existing lines that the change touches or plugs into.'),
  current: text.describe('What happens today.'),
  desired: text.describe('What should happen.'),
  rootCause: z.string().nullish().describe('For a bug fix: why it happens, from the code.'),
  cases: z.array(testCase).min(1),
});

export type Spec = z.output<typeof specShape>;
export type TestCase = Spec['cases'][number];

const MINIMUM: Record<Spec['type'], Partial<Record<TestCase['type'], number>>> = {
  'bug fix': { happy: 1, error: 1, regression: 1 },
  feature: { happy: 2, error: 2, regression: 1 },
  refactor: { happy: 1, regression: 3 },
};

export function countsOf(cases: readonly { type: string | undefined }[]): Record<TestCase['type'], number> {
  const counts = CASE_TYPES.map((type) => [type, cases.filter((one) => one.type === type).length]);
  return Object.fromEntries(counts) as Record<TestCase['type'], number>;
}

export async function specFaults(spec: Spec, code: Draft, scope: Scope): Promise<string[]> {
  const citations = await Promise.all(spec.affected.map((place) => citationFault(place, code, scope)));
  const { cases, type } = spec;
  const counts = countsOf(cases);
  const tooFew = CASE_TYPES.filter((kind) => counts[kind] < (MINIMUM[type][kind] ?? 0)).map((kind) => {
    const which = type === 'bug fix' && kind === 'error' ? ', the one that sets off the root cause' : '';
    return `A ${type} needs at least ${count(MINIMUM[type][kind]!, `${kind} case`)}${which}. There are ${counts[kind]}.`;
  });
  const texts = [
    spec.title,
    spec.current,
    spec.desired,
    spec.rootCause ?? '',
    ...spec.affected.map(({ what }) => what),
  ];
  return [
    ...citations.flatMap((fault) => fault ?? []),
    ...(type === 'bug fix' && !spec.rootCause?.trim() ? ['A bug fix needs its rootCause.'] : []),
    ...tooFew,
    ...placeholderFaults('The context', texts),
    ...cases.flatMap((one, i) => caseFaults(one, `TC-${i + 1}`, cases.slice(0, i))),
  ];
}

async function citationFault(
  { path, line }: Spec['affected'][number],
  code: Draft,
  scope: Scope,
): Promise<string | undefined> {
  const bytes = scope.hidden(path) ? undefined : await code.bytes(path);
  if (!bytes)
    return `${path} is not a file that you can read. Cite existing code by its path from the repository's root.`;
  const lines = decode(bytes).replace(/\n$/, '').split('\n').length;
  return line > lines ? `${path}:${line} does not exist: the file has ${count(lines, 'line')}.` : undefined;
}

function caseFaults(one: TestCase, id: string, earlier: readonly TestCase[]): string[] {
  const { title, given, when, then, method, path, status, errorCode } = one;
  const isApi = Boolean(method || path || status) || /\b(?:GET|POST|PUT|PATCH|DELETE) `?\//.test(when);
  const faults = [
    isApi &&
      !(method && path?.startsWith('/') && status) &&
      `${id} is an API case, so it needs method, path and status.`,
    (status ?? 0) >= 400 && !errorCode?.trim() && `${id} ends in ${status}, so it needs errorCode.`,
    earlier.some((other) => other.given === given && other.when === when && other.then === then) &&
      `${id} repeats an earlier case.`,
  ];
  return [
    ...faults.flatMap((fault) => fault || []),
    ...placeholderFaults(id, [title, given, when, then, errorCode ?? '']),
  ];
}

function placeholderFaults(where: string, texts: readonly string[]): string[] {
  const found = texts.map((one) => placeholderIn(one)).find(Boolean);
  return found
    ? [`${where} holds the placeholder "${found}". Give the real value, or quote it in backticks if it is one.`]
    : [];
}
