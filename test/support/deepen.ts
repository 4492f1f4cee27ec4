// A scripted model for deepen. Each role has a plain answer, and a test replaces those that it is about.
import { type Reply, submit, type Turn } from './model.ts';
import { scriptedModel } from './scratch.ts';

const ROLES = {
  recommendations: 'researcher',
  findings: 'judge',
  conflicts: 'merge',
  edits: 'writer',
  problems: 'reviewer',
} as const;
type Role = (typeof ROLES)[keyof typeof ROLES];

const roleOf = (turn: Turn): Role => ROLES[turn.answerFields[0]];
const focusOf = (turn: Turn) => /in focus: ([\d, ]+)/.exec(turn.prompt)[1].split(', ').map(Number);
export const linesIn = (turn: Turn, tag: string) =>
  new RegExp(`<${tag}>\\n([^]*?)\\n</${tag}>`)
    .exec(turn.prompt)?.[1]
    .split('\n')
    .map((line) => JSON.parse(line)) ?? [];
export const sectionIn = (turn: Turn, id: number) =>
  new RegExp(`<section id="${id}" [^>]*>\\n([^]*?)\\n</section>`).exec(turn.system)[1];
export const idOf = (turn: Turn, heading: string) =>
  Number(new RegExp(`<section id="(\\d+)" [^>]*>\\n#+ ${heading}\\n`).exec(turn.system)[1]);

export const recommendation = (section: number, more = {}) => ({
  section,
  type: 'edge-case',
  title: 'Bound the retries',
  text: 'Stop after three tries.',
  references: [],
  priority: 'high',
  confidence: 0.9,
  ...more,
});

export const writing = (more = {}) => ({
  edits: [],
  applied: [],
  checks_first: ['Confirm that `retry()` exists.'],
  order_of_work: ['Write the test.', 'Bound the retries.'],
  fast_follows: ['Count the retries.'],
  deferred: [{ item: 'Backoff.', stopgap: 'A fixed wait.' }],
  ...more,
});

export const ADDED = 'A call is tried three times at most.';

/** Adds a sentence to each section that has a finding. */
export function addSentence(turn: Turn) {
  const findings = linesIn(turn, 'findings');
  const sections = [...new Set<number>(findings.map(({ section }) => section))];
  return writing({
    edits: sections.map((id) => ({ section: id, text: `${sectionIn(turn, id)}\n\n${ADDED}`, why: 'It had no bound.' })),
    applied: findings.map(({ id }) => ({ finding: id, quote: ADDED })),
  });
}

const PLAIN: Record<Role, (turn: Turn) => Reply> = {
  researcher: (turn) =>
    submit({
      recommendations: focusOf(turn)
        .slice(0, 8)
        .map((id) => recommendation(id)),
      left_out: 0,
    }),
  judge: (turn) => {
    const from = linesIn(turn, 'recommendations').map(({ id }) => id);
    const finding = { from, rating: 'must change', title: 'Bound the retries', text: 'Stop after three.' };
    return submit({ findings: [finding], dropped: [] });
  },
  merge: () => submit({ conflicts: [] }),
  writer: (turn) => submit(addSentence(turn)),
  reviewer: () => submit({ problems: [] }),
};

/** A role of `own` that answers nothing gives the plain answer. */
export async function deepenModel(
  own: Partial<Record<Role, (turn: Turn) => Reply | void | Promise<Reply | void>>> = {},
) {
  const model = await scriptedModel(async (turn) => (await own[roleOf(turn)]?.(turn)) || PLAIN[roleOf(turn)](turn));
  return { ...model, of: (role: Role) => model.turns.filter((turn) => roleOf(turn) === role) };
}
