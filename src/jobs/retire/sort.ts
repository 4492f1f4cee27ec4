// Sorts stories. The worker proposes, and the evidence decides.
import { namesStory, type Story } from '../../plans/slice/stories.ts';
import type { WorkNode } from '../../plans/work-graph.ts';

export const STATES = ['complete', 'deferred', 'needs_discussion'] as const;
export type State = (typeof STATES)[number];

export interface Claim {
  state: State;
  summary: string;
  /** The `file:line` of a quotation that code has verified. */
  quoted?: string;
}

export interface Records {
  nodes: readonly WorkNode[];
  audit: string;
}

export interface SortedStory {
  id: string;
  title: string;
  state: State;
  summary: string;
  /** What the state rests on. */
  evidence: string;
}

const FIRST_CELL = /^\s*\|([^|]*)\|/;
const SEGMENTS = /\||[:(),;.]|\s[–—-]\s/;
const NOT_AS_PLANNED = /^\W*(missing|deviating|not implemented)\W*$/i;
const IMPLEMENTED_CELL = /\|\s*implemented\s*\|/i;
const MENDED = /^\W*(?:fixed|resolved)\W*$/i;

/** `decided` is what the person who asked has settled, and it stands. */
export function sortStory(story: Story, claim: Claim | undefined, records: Records, decided?: State): SortedStory {
  const { id, title } = story;
  const sorted = (state: State, evidence: string): SortedStory => {
    const fits = claim && (claim.state === state || state === 'needs_discussion');
    return { id, title, state, summary: fits ? claim.summary : title, evidence };
  };
  if (decided) return sorted(decided, 'settled by the person who asked');

  const objection = objectionTo(story, records);
  if (claim?.state === 'complete' && claim.quoted && !objection) return sorted('complete', claim.quoted);
  const deferral = deferralOf(story, records) ?? (claim?.state === 'deferred' ? claim.quoted : undefined);
  if (deferral) return sorted('deferred', deferral);

  const lack = {
    complete: 'no quotation from the code bears it out',
    deferred: 'no decision to defer it is on record',
    needs_discussion: 'the code does not show it',
  };
  return sorted('needs_discussion', objection ?? (claim ? lack[claim.state] : 'the worker did not answer for it'));
}

/** The decision to leave a story out, where code can see one by itself. */
export function deferralOf(story: Story, { nodes }: Records): string | undefined {
  if (story.deferred) return 'the plan defers it';
  const own = nodesFor(story, nodes);
  return own.length > 0 && own.every(({ status }) => status === 'skipped') ? 'its nodes were skipped' : undefined;
}

function objectionTo(story: Story, { nodes, audit }: Records): string | undefined {
  // A graph that nobody has touched says nothing: the slice was built by hand.
  const isInUse = nodes.some(({ status }) => status !== 'todo');
  const open = nodesFor(story, nodes).find(({ status }) => isInUse && status !== 'done' && status !== 'skipped');
  if (open) return `its node ${open.id} is ${open.status}`;

  const lines = audit.split('\n').filter((line) => namesStory(line, story));
  // A story's own row in the table of items is the audit's last word, and findings may tell of what is past.
  const rows = lines.filter((line) => namesStory(FIRST_CELL.exec(line)?.[1] ?? '', story));
  for (const line of rows.length > 0 ? rows : lines) {
    // The rest of such a row quotes code, which may say anything.
    if (IMPLEMENTED_CELL.test(line)) continue;
    const segments = line.split(SEGMENTS);
    const verdict = segments.map((segment) => NOT_AS_PLANNED.exec(segment)?.[1]).find(Boolean);
    if (verdict && !segments.some((segment) => MENDED.test(segment)))
      return `the audit has it as ${verdict.toLowerCase()}`;
  }
  return undefined;
}

/** A node that only documents the slice builds none of its stories. */
function nodesFor(story: Story, nodes: readonly WorkNode[]): WorkNode[] {
  const isDocs = ({ writes }: WorkNode): boolean => writes.length > 0 && writes.every((glob) => /\.md$/i.test(glob));
  return nodes.filter((node) => !isDocs(node) && namesStory(Object.values(node).join('\n'), story));
}
