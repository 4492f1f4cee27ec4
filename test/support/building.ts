// A tiny app, its released plan, and scripted workers that write its acceptance suite and build it.
import { scriptedAuditor } from './auditor.ts';
import { FIXED, GENUINE, isReviewer, mathRepo, PARKED, testFile, write } from './fixing.ts';
import { call, type Reply, submit, type Turn } from './model.ts';
import { plansBranch, sliceIndex } from './plans.ts';
import { runCli, scriptedModel } from './scratch.ts';
import { planIn } from './slice.ts';

const APP = {
  'src/math.js': 'export const add = (a, b) => a + b;\nexport const double = (a) => a * 2;\n',
  'src/save.js': 'export const route = () => 404;\n',
  'src/list.js': 'export const route = () => 404;\n',
  'README.md': '# Reader\n',
};

export const node = (id: string, more = {}) => ({
  id,
  title: `Build ${id}`,
  writes: [`src/${id}.js`],
  depends_on: [],
  status: 'todo',
  ...more,
});
export const README_NODE = node('readme', {
  writes: ['README.md'],
  depends_on: ['save', 'list'],
  no_tests_reason: 'It is documentation.',
});

export function plannedRepo(nodes = [node('save'), node('list'), README_NODE], config = {}, files = {}) {
  // The work graph's commands need the sandbox unless it is plainly off.
  const repo = mathRepo({ ...APP, ...files }, { sandbox: { mode: 'off' }, ...config });
  const plans = plansBranch(repo, {
    ...planIn('released/bookmarks'),
    'released/bookmarks/WORKGRAPH.md': `# Work graph\n\n\`\`\`json\n${JSON.stringify({ nodes }, undefined, 2)}\n\`\`\`\n`,
    'INDEX.md': sliceIndex(['released/bookmarks', 'PLANNING', '[reading] Save articles']),
  });
  const graph = () => JSON.parse(/```json\n([^]*?)```/.exec(plans.read('released/bookmarks/WORKGRAPH.md'))[1]).nodes;
  return { ...repo, plans, graph, statuses: () => graph().map(({ status }) => status) };
}

const CASES = [
  ['save', 'good', 201],
  ['save', 'bad', 400],
  ['save', 'no-login', 401],
  ['save', 'twice', 409],
  ['list', 'good', 200],
  ['list', 'no-login', 401],
  ['list', 'other-user', 200],
] as const;
const ROUTES = { save: 'POST /bookmarks', list: 'GET /bookmarks' };

export const SUITE_FILE = testFile(
  CASES.map(
    ([id, kind, status]) => `test('${id} ${kind}', () => assert.equal(${id}.route('${kind}'), ${status}));`,
  ).join('\n'),
  "import * as list from '../src/list.js';\nimport * as save from '../src/save.js';",
);
export const WRITE_SUITE = write('test/bookmarks.test.js', SUITE_FILE);
export const TABLE = {
  outcome: 'written',
  reason: 'Saving and listing.',
  pattern: 'test/math.test.js',
  tests: CASES.map(([id, kind]) => ({ test: `${id} ${kind}`, covers: [ROUTES[id]], kind, node: id })),
  not_applicable: [
    { route: ROUTES.save, kind: 'other-user', why: 'It names no record.' },
    { route: ROUTES.list, kind: 'bad', why: 'It takes no input.' },
  ],
};

export const CODE = {
  save: write(
    'src/save.js',
    "export const route = (kind) => ({ bad: 400, 'no-login': 401, twice: 409 })[kind] ?? 201;\n",
  ),
  list: write('src/list.js', "export const route = (kind) => (kind === 'no-login' ? 401 : 200);\n"),
  readme: write('README.md', '# Reader\n\nSave and list bookmarks.\n'),
};
export const BUILT = call('submit', { outcome: 'built', summary: 'Built it.' });

export const isAuthor = (turn: Turn) => turn.answerFields.includes('not_applicable');
export const isCritic = (turn: Turn) => turn.answerFields.join() === 'findings';
export const nodeOf = (turn: Turn) => /^Node: (\S+)/.exec(turn.prompt)?.[1];

const auditor = scriptedAuditor({ proof: { file: 'src/save.js', line: 1, quote: 'export const route' } });

function usualReply(turn: Turn): Reply {
  if (isAuthor(turn)) return { tools: [WRITE_SUITE, call('submit', TABLE)] };
  if (isCritic(turn)) return submit({ findings: [] });
  if (nodeOf(turn)) return { tools: [CODE[nodeOf(turn)], BUILT] };
  return auditor(turn) ?? (isReviewer(turn) ? GENUINE : { tools: [turn.index ? FIXED : PARKED] });
}

/** Runs a job. `script` answers first, and the usual replies fill in where it gives nothing. */
export async function build(
  repo: { root: string },
  args: string[],
  script: (turn: Turn) => Reply | undefined | false = () => undefined,
) {
  const model = await scriptedModel(async (turn) => (await script(turn)) || usualReply(turn));
  const run = await runCli(repo.root, [...args, '--json'], { model });
  const builders = model.turns.filter((turn) => turn.index === 0).flatMap((turn) => nodeOf(turn) ?? []);
  return { ...run, model, builders };
}
