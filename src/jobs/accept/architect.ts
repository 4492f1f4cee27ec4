// Asks one worker for a slice's work graph.
import { stringify } from 'yaml';
import { openLearnings } from '../../learnings/recall.ts';
import type { Content } from '../../markdown/write.ts';
import { LONGEST_FILE, readSlice, type SliceFiles } from '../../plans/slice.ts';
import type { WorkNode } from '../../plans/work-graph.ts';
import { Draft } from '../../repo/draft.ts';
import { clipMiddle } from '../../text/cut.ts';
import { conventions, repositoryFiles, tagged } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { Ports } from '../job.ts';
import { answerShape, doubtsOf, faultsOf, nodesIn, withReadmeNode } from './answer.ts';
import system from './architect.md';

export type Proposal =
  { ok: true; nodes: WorkNode[]; blockers: string[]; notes: Content[] } | { ok: false; detail: string };

export async function proposeGraph(ports: Ports, name: string, files: SliceFiles): Promise<Proposal> {
  const { config, scope } = ports;
  const tree = await Draft.open(ports.repo, ports.host.start.commit);
  const paths = tree.paths().filter((path) => !scope.hidden(path));
  const { stories } = readSlice(files);
  const learnings = await openLearnings(tree, ports);
  const settings = {
    scope: { write: config.scope.write, protect: config.scope.protect },
    suite: config.suite.command,
    checks: config.suite.checks,
  };

  let doubted = false;
  const result = await ports.workers.run({
    role: 'architect',
    system,
    shared: [await conventions(tree, scope), learnings.critical].filter(Boolean).join('\n\n'),
    prompt: [
      `Write the work graph for the slice ${JSON.stringify(name)}.`,
      ...[...files].map(([file, text]) => tagged('plan_file', clipMiddle(text, LONGEST_FILE), { name: file })),
      tagged('settings', stringify(settings), { about: 'An empty scope.write allows all that is not protected.' }),
      repositoryFiles(tree, scope),
      learnings.recall([name, ...stories.map(({ title }) => title)].join(' ')),
    ]
      .filter(Boolean)
      .join('\n\n'),
    tools: readTools(tree, scope),
    answer: answerShape,
    check(answer) {
      const nodes = nodesIn(answer);
      const faults = faultsOf(nodes);
      if (faults.length > 0 || doubted) return faults;
      doubted = true;
      return doubtsOf(nodes, stories, scope, paths);
    },
  });
  if (!result.ok) return result;

  const own = nodesIn(result.answer);
  const nodes = result.answer.changes_features ? withReadmeNode(own, scope, paths) : own;
  const used = learnings.note();
  return {
    ok: true,
    nodes,
    blockers: result.answer.blockers,
    notes: [...doubtsOf(nodes, stories, scope, paths), ...(used ? [used] : [])],
  };
}
