import { expect, test } from 'vitest';
import { call, submit } from '../support/model.ts';
import { planningModel, type PlanningScript, question, type Role, roleOf } from '../support/planning-model.ts';
import { plansBranch, sessionIndex, sliceIndex } from '../support/plans.ts';
import { runCli, scratchRepo, scriptedModel } from '../support/scratch.ts';
import { planIn, SOUND_PLAN } from '../support/slice.ts';

const FILES = {
  'request.md': 'Let readers bookmark articles.\n',
  'AGENTS.md': 'Ids are ULIDs.\n',
  'src/app.js': 'route();\n',
};
const QUESTIONS = [
  { ...question('How long may an address be?', '2,000 characters', 'No limit'), level: 'detail' },
  { ...question('Who sees a bookmark?', 'Only its owner', 'The whole team', 'Everyone'), level: 'scope' },
];

const edit = (file: string, old: string, replacement: string) =>
  call('edit_file', { path: `_plan/${file}`, old, new: replacement });
const editing = (answer: object, ...edits: ReturnType<typeof edit>[]) => ({
  tools: [...edits, call('submit', answer)],
});

function setUp(config?: object, files = {}) {
  const repo = scratchRepo({ ...FILES, ...files }, config);
  const plans = plansBranch(repo);
  const run = async (args: string[], roles?: PlanningScript['roles']) => {
    const model = await scriptedModel(planningModel({ roles }));
    const result = await runCli(repo.root, [...args, '--json'], { model });
    const turnOf = (role: Role) => model.turns.find((turn) => roleOf(turn) === role);
    return { ...result, roles: model.turns.map(roleOf), turns: model.turns, turnOf };
  };
  const plan = (roles?: PlanningScript['roles'], ...more: string[]) =>
    run(['plan', 'Bookmarks', '--file', 'request.md', ...more], roles);
  return { repo, plans, run, plan, read: (file: string) => plans.read(`draft/bookmarks/${file}`) };
}

test('a request becomes six files, a row and a report, in one turn a phase', async () => {
  const { repo, plans, plan, read } = setUp();
  const { code, json, roles, turns } = await plan({ specs: { questions: QUESTIONS } });

  expect(json).toMatchObject({ status: 'success', slice: 'bookmarks', score: 100, problems: [] });
  expect(code).toBe(0);
  expect(roles).toEqual(['scout', 'gate', 'stories', 'specs', 'review', 'assess']);
  for (const turn of turns) expect(turn.system).toContain('Ids are ULIDs.');
  expect(plans.log()).toEqual(['Plan bookmarks']);
  expect(plans.paths()).toEqual(expect.arrayContaining(Object.keys(planIn('draft/bookmarks'))));
  expect(plans.read('INDEX.md')).toMatch(
    /\[bookmarks\]\(draft\/bookmarks\/plan.md\) \| PLANNING \| P2 \| \[reading\] Bookmarks/,
  );
  expect(read('plan.md')).toMatch(/^---\nscore: 100\n/);
  expect(read('plan.md')).toContain(SOUND_PLAN['plan.md'].split('## Out of scope')[0]);
  expect(read('plan.md')).toContain(
    '### Question 1: Who sees a bookmark?\n\n- a) Only its owner (assumed)\n- b) The whole team',
  );
  for (const part of [
    'Primary actor',
    '**US-2** List my',
    '```mermaid\nerDiagram',
    '100/100',
    '**2. How long',
    'slicewright answer bookmarks 1b',
  ]) {
    expect(json.report).toContain(part);
  }
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('advice to adopt stops the job, unless --build is given', async () => {
  const { plans, plan, read } = setUp();
  const scout = { approach: 'adopt', reason: 'It is there.', candidates: ['`@acme/bookmarks` does it all'] };
  const stopped = await plan({ scout });
  expect(stopped).toMatchObject({ code: 1, roles: ['scout'], json: { stopReason: 'adopt' } });
  expect(stopped.json.report).toContain('--build');
  expect(plans.head()).toBeUndefined();

  expect((await plan({ scout }, '--build')).code).toBe(0);
  expect(read('plan.md')).toContain('- `@acme/bookmarks` does it all');
});

test('workers get the house rules, templates, learnings and nearest slices, and README drift is noted', async () => {
  const config = {
    models: { review: 'claude-sonnet-5-5' },
    scope: { hide: ['legacy/**'] },
    planning: { packages: { auth: '@acme/auth' }, performance: ['Lists answer in 200 ms'] },
  };
  const { repo, plans, plan, read } = setUp(config, {
    'README.md': 'Has no login.\n',
    'legacy/old.js': 'bad pattern\n',
    '.github/slicewright/templates/backend.md': '## Audit trail\n',
    '.github/slicewright/templates/plan.md': '# Slice: {{title}}\n\n{{stories}}\n',
    '.github/slicewright/templates/stories/onboarding.md': '',
    'docs/solutions/urls.md':
      '---\ntitle: Readers bookmark articles twice\n---\n\n## Solution\n\nNormalize the address.\n',
  });
  repo.commit({ 'src/login.js': 'login();\n' }, 'Add login');
  plans.commit({
    'INDEX.md': sliceIndex(['released/shelf', 'DONE', '[reading] Shelves'], ['released/tax', 'DONE', '[billing] Tax']),
    'released/shelf/shared.md': '### GET /shelves\n\n200\n\n## Dependencies\n\n- The accounts slice\n',
    'released/shelf/schema.mmd': 'erDiagram\n  Shelf\n',
    'released/tax/shared.md': '### GET /rates\n\n200\n',
  });
  const { code, json, turnOf } = await plan({
    readme: { drift: ['It says there is no login.'] },
    scout: { files: ['src/app.js', 'legacy/old.js'] },
  });

  expect(code).toBe(0);
  expect(turnOf('readme').prompt).toMatch(/Add login[^]*added src\/login.js/);
  expect(turnOf('stories').prompt).toMatch(/Roles and access[^]*Feature flags/);
  expect(turnOf('stories').prompt).not.toContain('Onboarding');
  const { system, prompt } = turnOf('specs');
  expect(system).toMatch(/Lists answer in 200 ms[^]*@acme\/auth for auth/);
  for (const part of ['## Audit trail', 'Normalize the address', 'GET /shelves', 'route();'])
    expect(prompt).toContain(part);
  expect(system + prompt).not.toMatch(/GET \/rates|legacy\/old|bad pattern/);
  expect(turnOf('review').body.model).toBe('claude-sonnet-5-5');
  expect(read('plan.md')).toMatch(
    /# Slice: Bookmarks\n\n## Stories[^]*## Gate[^]*`Shelf`.*accounts slice[^]*## README drift\n\n- It says/,
  );
  expect(json.report).toContain('docs/solutions/urls.md');
});

test('a story that serves nothing is deferred, and a request for approval is sent back', async () => {
  const { plan, read } = setUp();
  const usual = planningModel();
  const changed = async (turn, change) => submit(change((await usual(turn)).tools[0].input));
  const extra = {
    title: 'Share',
    serves: 'nothing',
    role: 'a reader',
    action: 'share',
    outcome: 'friends see it',
    endpoints: [],
    criteria: [],
    happy: [],
    errors: [],
  };
  const { json, turns } = await plan({
    stories: (turn) => changed(turn, ({ stories }) => ({ stories: [extra, ...stories] })),
    specs: (turn) =>
      turn.index
        ? undefined
        : changed(turn, (specs) => ({ ...specs, questions: [question('Does this look right?', 'Yes', 'No')] })),
  });
  expect(json).toMatchObject({ score: 100, questions: [] });
  expect(turns.flatMap(({ results }) => results)[0].text).toContain('asks for approval');
  expect(read('plan.md')).toContain('## Deferred stories\n\n- US-3: Share.');
  expect(json.report).toContain('**US-3** Share');
});

test.each([
  { words: [200, 2], rounds: 2 },
  { words: [200, 200, 200, 200], rounds: 3 },
])('review goes on until a round changes under 5%, for three rounds at most: $words', async ({ words, rounds }) => {
  let round = 0;
  const { roles } = await setUp().plan({
    review: () => {
      const added = Array.from({ length: words[round++] }, (_, i) => `w${round}x${i}`).join(' ');
      return editing({ changes: ['More'] }, edit('flows.md', '## State changes', `${added}\n\n## State changes`));
    },
  });
  expect(roles.filter((role) => role === 'review')).toHaveLength(rounds);
});

test('what is finished is saved when the budget runs out, and asking again continues it', async () => {
  const { repo, plans, plan, read, run } = setUp({ limits: { 'budget-usd': 1 } });
  const costly = planningModel();
  const cut = await plan({ stories: async (turn) => ({ ...(await costly(turn)), text: 'x'.repeat(400_000) }) });
  expect(cut).toMatchObject({ code: 1, json: { status: 'partial', stopReason: 'budget', score: null } });
  expect(read('plan.md')).toContain('### US-2');
  expect(read('plan.md')).not.toContain('score');

  const writes = Object.entries(SOUND_PLAN).map(([name, content]) =>
    call('write_file', { path: `_plan/${name}`, content }),
  );
  const resumed = await run(['plan', 'bookmarks'], {
    continue: () => editing({ added: ['The specs'], questions: [] }, ...writes),
  });
  expect(resumed).toMatchObject({ code: 0, roles: ['continue', 'review', 'assess'] });
  expect(read('plan.md')).toContain('## Adopt, borrow or build');
  expect(plans.read('INDEX.md').match(/draft\/bookmarks/g)).toHaveLength(1);
  expect(repo.git('status', '--porcelain')).toBe('');
});

test("people's edits survive a second run, even those made while it works, and the score is that of the merge", async () => {
  const { plans, plan, read } = setUp();
  await plan();
  const rule = '- BR-6: A reader has 500 bookmarks at most.';
  plans.commit({ 'draft/bookmarks/backend.md': `${read('backend.md')}${rule}\n`, 'draft/bookmarks/notes.txt': 'mine' });

  const { json, turns } = await plan({
    continue: (turn) =>
      turn.index ? undefined : { tools: [edit('backend.md', '500', '900'), edit('flows.md', 'Later,', 'Next day,')] },
    review: () => {
      plans.commit({ 'draft/bookmarks/flows.md': read('flows.md').replace('never changes', 'lasts for ever') });
      return undefined;
    },
    assess: ({ prompt }) => {
      const issue = {
        dimension: 'completeness',
        severity: 'minor',
        file: 'flows.md',
        place: 'State',
        problem: 'Vague.',
        fix: 'Say more.',
      };
      return submit({ issues: prompt.includes('lasts for ever') ? [issue] : [] });
    },
  });
  expect(turns[1].results.map(({ isError }) => isError)).toEqual([true, false]);
  expect(read('backend.md')).toContain(rule);
  expect(read('flows.md')).toMatch(/Next day,[^]*lasts for ever/);
  expect(read('notes.txt')).toBe('mine');
  expect(json.score).toBe(99);
  expect(read('plan.md')).toContain('score: 99');
});

test('a worker that fails is never taken for one that found nothing', async () => {
  const refuse = () => ({ text: 'No.', stopReason: 'refusal' });
  const { plans, plan } = setUp();
  expect((await plan({ gate: refuse })).json).toMatchObject({ status: 'failed', stopReason: 'worker-failed' });
  expect(plans.head()).toBeUndefined();
  const { json } = await plan({ review: refuse });
  expect(json).toMatchObject({ status: 'partial', stopReason: 'worker-failed' });
  expect(json.report).toContain('review is not complete');
});

test('bad input is refused before any model call, and a name cannot leave its folder', async () => {
  const { plans, run } = setUp();
  expect(await run(['plan', 'nothing'])).toMatchObject({ code: 2, roles: [] });
  await run(['plan', '../../My Slice!', '--file', 'request.md']);
  expect(plans.paths()).toContain('draft/my-slice/plan.md');

  const bad = await setUp({}, { '.github/slicewright/templates/plan.md': '{{story}}' }).plan();
  expect(bad).toMatchObject({ code: 2, roles: [], stderr: expect.stringContaining('unknown place {{story}}') });
});

test('answers revise the plan, keep the numbers of open questions, and count once', async () => {
  const { plans, plan, run, read } = setUp();
  await plan({ specs: { questions: QUESTIONS } });
  for (const wrong of ['3a', '2c']) expect(await run(['answer', wrong])).toMatchObject({ code: 2, roles: [] });

  const team = edit('backend.md', 'only their own bookmarks', "their team's bookmarks");
  const first = await run(['answer', 'bookmarks', '1b'], {
    revise: () => editing({ revised: ['Teams share'], settled: [], questions: [] }, team),
  });
  expect(first).toMatchObject({ code: 0, roles: ['revise', 'assess'], json: { questions: [{ number: 2 }] } });
  expect(first.turns[0].prompt).toContain('Who sees a bookmark?\nAnswer: b) The whole team');
  expect(read('backend.md')).toContain("their team's bookmarks");
  expect(read('plan.md')).toMatch(/## Answered questions\n\n### Question 1[^]*Answer: b\) The whole team\n$/);

  const head = plans.head();
  expect(await run(['answer', '1B'])).toMatchObject({ code: 0, roles: [] });
  expect(plans.head()).toBe(head);

  const words = await run(['answer', 'Cap addresses at 4k characters'], {
    revise: { settled: [{ number: 2, answer: '4,000' }] },
  });
  expect(words.turns[0].prompt).toContain('Cap addresses at 4k characters');
  expect(words.json.questions).toEqual([]);
  expect(read('plan.md')).not.toContain('Open questions');
});

test('a name that only session plans have used is free, and their summary is kept', async () => {
  const { plans, plan, run } = setUp();
  plans.commit({
    'sessions/INDEX.md': sessionIndex(['sort-them', 'DONE', 'Sort bookmarks by date']),
    'sessions/sort-them.md': '---\nparent: bookmarks\n---\n\n# Sort them\n',
  });
  await run(['retire-session']);
  const summary = plans.read('released/bookmarks/COMPLETED.md');

  expect((await plan()).json).toMatchObject({ status: 'success', slice: 'bookmarks', score: 100 });
  expect(plans.read('released/bookmarks/COMPLETED.md')).toBe(summary);
  expect(plans.read('INDEX.md')).toMatch(/\(draft\/bookmarks\/plan.md\) \| PLANNING \| P2 \| \[reading\] Bookmarks/);
  const { json } = await run(['status']);
  expect(json).toMatchObject({ slices: [{ name: 'bookmarks', state: 'draft' }], problems: [] });
});

test('the name of a retired slice is refused before any model call', async () => {
  const { plans, plan } = setUp();
  plans.commit({
    'released/bookmarks/COMPLETED.md': '# Completed\n',
    'released/bookmarks/_archived/plan.md': '# Bookmarks\n',
  });
  const { code, json, turns } = await plan();
  expect([code, turns]).toEqual([2, []]);
  expect(json.report).toContain('bookmarks is retired');
});
