// What the code is held to: a plan's text, and the items that code lists from it.
import { posix } from 'node:path';
import { InputError } from '../../errors.ts';
import { findDrift } from '../../plans/drift.ts';
import { listSlices, type Plan, type SlicePlan, spelt } from '../../plans/layout.ts';
import { CONTRACT, LONGEST_FILE, readCases, readSlice, SCHEMA, SLICE_FILES } from '../../plans/slice.ts';
import { readTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { count } from '../../text/words.ts';
import type { Citation } from './findings.ts';

export interface Item {
  id: string;
  kind: 'story' | 'endpoint' | 'error code' | 'rule' | 'case' | 'plan';
  /** Where the plan says it. */
  citation: Citation;
}

export interface Spec {
  /** Text by path on the plans branch. */
  files: ReadonlyMap<string, string>;
  items: Item[];
  /** Where this slice's contract and another's disagree. */
  drift: string[];
}

/** An item, with its file's path on the plans branch. */
type Listed = Omit<Item, 'citation'> & { file: string; line: number };

const LONGEST_QUOTE = 300;

export async function readSpec(plans: Draft, plan: Plan): Promise<Spec> {
  if (plan.retired) throw new InputError(`${plan.name} is retired, and its plan is archived. Audit a live plan.`);
  const paths = plan.kind === 'slice' ? SLICE_FILES.map((name) => spelt(plans, `${plan.folder}/${name}`)) : [plan.path];
  const files = await readTexts(plans, paths);
  const main = files.get(plan.path) ?? '';
  if (!main.trim()) throw new InputError(`${plan.path} is missing or empty on the plans branch. Write the plan first.`);
  if ([...files.values()].join('').length > LONGEST_FILE) {
    throw new InputError(`The plan ${plan.name} is over the limit of ${count(LONGEST_FILE, 'character')}. Split it.`);
  }

  const listed =
    plan.kind === 'slice'
      ? sliceItems(files)
      : readCases(plan.path, main).map(({ id, file, line }): Listed => ({ id, kind: 'case', file, line }));
  // A plan in free form must still be answered for, or any code would pass.
  const line =
    Math.max(
      0,
      main.split('\n').findIndex((text) => text.startsWith('#')),
    ) + 1;
  if (listed.length === 0) listed.push({ id: 'whole-plan', kind: 'plan', file: plan.path, line });
  return { files, items: cited(listed, files), drift: plan.kind === 'slice' ? await driftOf(plans, plan) : [] };
}

function sliceItems(files: ReadonlyMap<string, string>): Listed[] {
  const pathOf = new Map([...files.keys()].map((path) => [posix.basename(path).toLowerCase(), path]));
  const slice = readSlice(new Map([...pathOf].map(([name, path]) => [name, files.get(path)!])));
  const item = (kind: Item['kind'], id: string, { file, line }: { file: string; line: number }): Listed => {
    return { kind, id, file: pathOf.get(file)!, line };
  };
  return [
    ...slice.stories.filter(({ deferred }) => !deferred).map((story) => item('story', story.id, story)),
    ...slice.endpoints.map((endpoint) => item('endpoint', endpoint.name, endpoint)),
    ...slice.errorCodes.map((error) => item('error code', error.code, error)),
    ...slice.rules.map((rule) => item('rule', rule.id, rule)),
  ];
}

/** Two items that the plan gives one label are told apart by a number. */
function cited(listed: readonly Listed[], files: ReadonlyMap<string, string>): Item[] {
  const lines = new Map([...files].map(([path, text]) => [path, text.split(/\r\n?|\n/)]));
  const uses = new Map<string, number>();
  return listed.map(({ id, kind, file, line }) => {
    const use = (uses.get(id) ?? 0) + 1;
    uses.set(id, use);
    const quote = clip(oneLine(lines.get(file)?.[line - 1] ?? ''), LONGEST_QUOTE);
    return { id: use > 1 ? `${id} (${use})` : id, kind, citation: { source: 'plan', file, line, quote } };
  });
}

async function driftOf(plans: Draft, plan: SlicePlan): Promise<string[]> {
  const slices = [plan, ...listSlices(plans).filter(({ name, stage }) => name !== plan.name && stage === 'released')];
  const texts = await readTexts(
    plans,
    slices.flatMap(({ folder }) => [`${folder}/${CONTRACT}`, `${folder}/${SCHEMA}`]),
  );
  const contracts = slices.map(({ name, folder }) => {
    return { name, files: new Map([CONTRACT, SCHEMA].map((file) => [file, texts.get(`${folder}/${file}`) ?? ''])) };
  });
  return findDrift(contracts).flatMap((drift) => (drift.slices.includes(plan.name) ? drift.message : []));
}
