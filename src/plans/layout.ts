// What lies where on the plans branch.
import type { Draft } from '../repo/draft.ts';

export const ARCHIVE = '_archived';
export const WORK_GRAPH = 'WORKGRAPH.md';
export const AUDIT_REPORT = 'AUDIT_REPORT.md';
export const COMPLETED = 'COMPLETED.md';
/** The branch that a plan is built on is this and its name. */
export const SLICE_BRANCH = 'slice/';

export interface SlicePlan {
  kind: 'slice';
  /** The folder's own name, which people may have spelt in any way. */
  name: string;
  stage: 'draft' | 'released';
  /** As in `released/billing`. */
  folder: string;
  /** Its plan.md, which is in `_archived/` once it is retired. The file may be missing. */
  path: string;
  /** It has a COMPLETED.md and no plan.md beside it. */
  retired: boolean;
}

export interface SessionPlan {
  kind: 'session';
  name: string;
  path: string;
  /** It is in `sessions/_archived/`. */
  retired: boolean;
}

export type Plan = SlicePlan | SessionPlan;

const IN_SLICE = /^(draft|released)\/([^/_.][^/]*)\/(.+)$/;
const SESSION = /^sessions\/(_archived\/)?(?!(?:index|readme)\.md$)([^/]+)\.md$/i;

/** Every slice folder. Of two with one name, the one being built comes first, then the draft, then the retired one. */
export function listSlices(plans: Draft): SlicePlan[] {
  const folders = new Map<string, Map<string, string>>();
  for (const path of plans.paths()) {
    const [, stage, name, file] = IN_SLICE.exec(path) ?? [];
    if (!file) continue;
    const folder = `${stage}/${name}`;
    folders.set(folder, (folders.get(folder) ?? new Map<string, string>()).set(file.toLowerCase(), path));
  }
  const slices = [...folders].map(([folder, files]): SlicePlan => {
    const [stage, name] = folder.split('/') as [SlicePlan['stage'], string];
    const retired = stage === 'released' && files.has(COMPLETED.toLowerCase()) && !files.has('plan.md');
    const path = files.get('plan.md') ?? (retired ? files.get(`${ARCHIVE}/plan.md`) : undefined);
    return { kind: 'slice', name, stage, folder, retired, path: path ?? `${folder}/plan.md` };
  });
  const rank = (slice: SlicePlan): number => (slice.retired ? 2 : Number(slice.stage === 'draft'));
  return slices.sort((a, b) => rank(a) - rank(b));
}

/** A folder that only sums up session plans. No slice has had its name, so one still may. */
export function isRollUp(plans: Draft, { retired, folder }: SlicePlan): boolean {
  return retired && plans.paths().filter((path) => path.startsWith(`${folder}/`)).length === 1;
}

/** Every session plan, those that are retired last. */
export function listSessions(plans: Draft): SessionPlan[] {
  return plans
    .paths()
    .flatMap((path): SessionPlan[] => {
      const [, archived, name] = SESSION.exec(path) ?? [];
      return name ? [{ kind: 'session', name, path, retired: archived !== undefined }] : [];
    })
    .sort((a, b) => Number(a.retired) - Number(b.retired));
}

/** The path as it is spelt on the branch, where a file differs from it only in letter case. */
export function spelt(plans: Draft, path: string): string {
  return plans.has(path) ? path : spellings(plans)(path);
}

/** Like `spelt`, for many paths at the cost of one. */
export function spellings(plans: Draft): (path: string) => string {
  const byLowerCase = new Map(plans.paths().map((path) => [path.toLowerCase(), path]));
  return (path) => (plans.has(path) ? path : (byLowerCase.get(path.toLowerCase()) ?? path));
}

/** The date as the plans branch writes it. */
export function day(date: Date): string {
  return date.toISOString().slice(0, 10);
}
