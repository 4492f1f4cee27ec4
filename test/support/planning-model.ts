// A scripted model for describe, plan, answer and check-plan. It imports no test runner, so the demo can use it too.
import { type Reply, submit, type Turn } from './model.ts';
import { SOUND_PLAN } from './slice.ts';

/** Each role, by a field that only its answer has. */
const ROLES = {
  scout: 'approach',
  readme: 'drift',
  gate: 'debtAvoided',
  stories: 'stories',
  specs: 'shared',
  continue: 'added',
  review: 'changes',
  assess: 'issues',
  fix: 'declined',
  revise: 'revised',
  describe: 'affected',
} as const;

export type Role = keyof typeof ROLES;

/** Other jobs' workers may share a field's name, but not the brief of a planning worker as well. */
export function roleOf(turn: Turn): Role | undefined {
  if (!turn.system.includes('House rules, which every plan here follows')) return undefined;
  return (Object.keys(ROLES) as Role[]).find((role) => turn.answerFields.includes(ROLES[role]));
}

export interface PlanningScript {
  /** The six files to plan. plan.md is laid out like that of `SOUND_PLAN`, since the answers are read from it. */
  files?: Record<string, string>;
  tag?: string;
  /** For a role: fields that replace those of its usual answer, or a script that may reply in its place. */
  roles?: Partial<Record<Role, object | ((turn: Turn) => Reply | undefined | Promise<Reply | undefined>)>>;
}

/** Replies to the planning workers, and gives `undefined` for any other: `(await planning(turn)) ?? other(turn)`. */
export function planningModel({ files = SOUND_PLAN, tag = 'reading', roles = {} }: PlanningScript = {}) {
  const usual = usualAnswers(files, tag);
  return async (turn: Turn): Promise<Reply | undefined> => {
    const role = roleOf(turn);
    if (!role) return undefined;
    const own = roles[role];
    return typeof own === 'function' ? ((await own(turn)) ?? submit(usual[role])) : submit({ ...usual[role], ...own });
  };
}

/** A question for `roles.specs.questions`. */
export const question = (text: string, recommended: string, ...alternatives: string[]) => ({
  question: text,
  level: 'behaviour',
  recommended,
  alternatives,
});

/** A bug fix's spec, for `roles.describe`. `affected` has to name a line of the repository. */
export const bugSpec = (path: string, line = 1) => ({
  title: 'Totals count the discount',
  tag: 'billing',
  type: 'bug fix',
  affected: [{ path, line, what: 'adds up the total' }],
  current: 'The total ignores the discount.',
  desired: 'The total is the sum less the discount.',
  rootCause: 'The discount is read after the total is made.',
  cases: [
    {
      title: 'A discount counts',
      type: 'happy',
      given: 'an order of 100 with 10 off',
      when: 'it is totalled',
      then: 'the total is 90',
    },
    {
      title: 'A discount over the sum is refused',
      type: 'error',
      given: 'an order of 100',
      when: 'Ada sets a discount of 120',
      then: 'the order is unchanged',
      method: 'PATCH',
      path: '/orders/7',
      status: 422,
      errorCode: 'DISCOUNT_TOO_LARGE',
    },
    {
      title: 'No discount',
      type: 'regression',
      given: 'an order of 100',
      when: 'it is totalled',
      then: 'the total is 100',
    },
  ],
});

function usualAnswers(files: Record<string, string>, tag: string): Record<Role, object> {
  const plan = files['plan.md'];
  const section = (title: string) =>
    plan
      .split(/^## /m)
      .find((text) => text.startsWith(title))
      ?.slice(title.length)
      .trim() ?? '';
  const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);
  const [actor, outcome, minimum, nonGoals, debtAvoided] = all(section('Gate'), /^- \*\*.+?\*\* (.+)/gm);
  const stories = section('Stories')
    .split(/^### /m)
    .slice(1)
    .map((text) => {
      const [, role, action, benefit] = /^As (.+?), I want to (.+?),? so that (.+)\./m.exec(text);
      return {
        title: /: (.+)/.exec(text)[1],
        serves: 'outcome',
        role,
        action,
        outcome: benefit,
        endpoints: all(/^Endpoints?: .+/m.exec(text)[0], /`(.+?)`/g),
        criteria: all(text, /^- (?!Happy:|Error:)(.+)/gm),
        happy: all(text, /^- Happy: (.+)/gm),
        errors: all(text, /^- Error: (.+)/gm),
      };
    });
  const decisions = section('Decisions')
    .split('\n')
    .slice(2)
    .map((row) => {
      const [, decision, rejected, why] = row.split('|').map((cell) => cell.trim());
      return { decision, rejected, why };
    });

  return {
    scout: {
      approach: 'build',
      reason: "This is the product's own logic.",
      candidates: [],
      tag,
      findings: [],
      files: [],
    },
    readme: { drift: [] },
    gate: {
      title: /^# (.+)/m.exec(plan)[1],
      value: section('Value'),
      actor,
      outcome,
      minimum,
      nonGoals: [nonGoals],
      debtAvoided,
    },
    stories: { stories },
    specs: {
      shared: files['shared.md'],
      backend: files['backend.md'],
      schema: files['schema.mmd'],
      frontend: files['frontend.md'],
      flows: files['flows.md'],
      decisions,
      outOfScope: all(section('Out of scope'), /^- (.+)/gm),
      proposals: [],
      questions: [],
    },
    continue: { added: [], questions: [] },
    review: { changes: [] },
    assess: { issues: [] },
    fix: { declined: [] },
    revise: { revised: [], settled: [], questions: [] },
    describe: {},
  };
}
