// Which plan a request is about.
import { InputError } from '../errors.ts';
import type { Subject } from '../hosts/host.ts';
import type { Draft } from '../repo/draft.ts';
import { clip } from '../text/cut.ts';
import { nearest } from '../text/words.ts';
import { listSessions, listSlices, type Plan, SLICE_BRANCH } from './layout.ts';
import { byName, nameKey, safeName } from './names.ts';
import { recordedIssue } from './recorded.ts';
import { readTexts } from './text-files.ts';

export interface Clues<Kind extends Plan['kind']> {
  /** The argument. When it is given, nothing else is tried. */
  name?: string;
  subject?: Subject;
  /** `host.start.branch`. A pull request's own branch is tried first. */
  branch?: string;
  /** Looks only at slices, or only at session plans. */
  kind?: Kind;
}

type PlanOf<Kind> = Extract<Plan, { kind: Kind }>;

const NAMED_IN_BODY = [
  /^[\s>*_-]*(?:slice|plan)[*_]*:[\s*_`[]*([\p{L}\p{N}_-]+)/gimu,
  /\b(?:released|draft|sessions|slice)\/([\p{L}\p{N}_-]+)/gu,
];
const ISSUE_IN_BODY = /\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?|implements|part of):?\s+#(\d+)/gi;
const NAMES_SHOWN = 10;

/** Tries the argument, a `slice/NAME` branch, the pull request's body, then the issue that a plan records. */
export async function findSlice<Kind extends Plan['kind'] = Plan['kind']>(
  plans: Draft,
  { name, subject, branch, kind }: Clues<Kind>,
): Promise<PlanOf<Kind> | undefined> {
  const all = candidates(plans, kind);
  const named = byName(all);
  if (name?.trim()) {
    const bare = name.trim().replace(/^(?:draft|released|sessions|slice)\/|(?:\/plan)?\.md$/g, '');
    return named(name) ?? named(bare) ?? (nameKey(name) ? named(safeName(name)) : undefined);
  }

  const body = subject?.pullRequest ? subject.body : '';
  const head = subject?.pullRequest?.headBranch ?? branch;
  const names = NAMED_IN_BODY.flatMap((pattern) => [...body.matchAll(pattern)].map((match) => match[1]!));
  if (head?.startsWith(SLICE_BRANCH)) names.unshift(head.slice(SLICE_BRANCH.length));
  const found = names.map(named).find(Boolean);
  if (found || !subject) return found;

  const paths = all.map((plan) => plan.path);
  const issueOf = new Map([...(await readTexts(plans, paths))].map(([path, text]) => [path, recordedIssue(text)]));
  const issues = [subject.number, ...[...body.matchAll(ISSUE_IN_BODY)].map((match) => Number(match[1]))];
  return issues.map((issue) => all.find((plan) => issueOf.get(plan.path) === issue)).find(Boolean);
}

/** Like `findSlice`, but finding none is an `InputError` that says what there is. */
export async function requireSlice<Kind extends Plan['kind'] = Plan['kind']>(
  plans: Draft,
  clues: Clues<Kind>,
): Promise<PlanOf<Kind>> {
  const found = await findSlice(plans, clues);
  if (found) return found;
  const noun = clues.kind === 'slice' ? 'slice' : 'plan';
  const name = clues.name?.trim();
  const names = [...new Set(candidates(plans, clues.kind).map((plan) => plan.name))];
  const cause = name
    ? `There is no ${noun} named ${JSON.stringify(clip(name, 100))}.`
    : `No ${noun} was named or found.`;
  if (names.length === 0) throw new InputError(`${cause} The plans branch has none yet: ask for plan first.`);
  const meant = name && nearest(name, names);
  const some = `${names.slice(0, NAMES_SHOWN).join(', ')}${names.length > NAMES_SHOWN ? ' (status lists all)' : ''}`;
  throw new InputError(`${cause} ${meant ? `Did you mean ${meant}?` : `Name one of these: ${some}.`}`);
}

/** Slices before session plans, and whatever is retired last. */
function candidates<Kind extends Plan['kind']>(plans: Draft, kind: Kind | undefined): PlanOf<Kind>[] {
  return [...listSlices(plans), ...listSessions(plans)]
    .filter((plan): plan is PlanOf<Kind> => kind === undefined || plan.kind === kind)
    .sort((a, b) => Number(a.retired) - Number(b.retired));
}
