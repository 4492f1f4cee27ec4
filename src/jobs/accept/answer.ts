// The architect's answer, and what code holds it to.
import * as z from 'zod';
import { messageOf } from '../../errors.ts';
import { namesStory, type Story } from '../../plans/slice/stories.ts';
import { graphFaults, type WorkNode } from '../../plans/work-graph.ts';
import { nodeOf } from '../../plans/work-graph-node.ts';
import { cleanPath, matcher } from '../../repo/paths.ts';
import type { Scope } from '../../repo/scope.ts';

const MOST_NODES = 20;

const text = z.string().trim().min(1);
const node = z.object({
  id: z
    .string()
    .regex(/^[A-Za-z0-9][\w.-]{0,59}$/)
    .describe('Short, and easy to type in a command, as in create-invoice.'),
  title: text.describe('The behaviour that it delivers, in a few words.'),
  context: text.describe('The stories that it serves, by id; what exists already; the files whose pattern to follow.'),
  contract_excerpt: z.string().describe("The plan's own words for the endpoints, shapes, error codes and rules."),
  acceptance_criteria: z.array(text).min(1).describe('What can be observed once it is built, errors included.'),
  rationale: text.describe('Why this is one piece, and why it comes here.'),
  depends_on: z.array(z.string()).describe('Ids of the nodes that must be built first.'),
  writes: z.array(text.max(300)).min(1).describe('Paths or globs, from the root, of all that it may add or change.'),
  done_when: text.describe('One sentence that can be checked.'),
  validate_cmds: z.array(text).describe('Shell commands, run from the root, that pass once this node is built.'),
  risk_gate: z.union([z.string(), z.boolean()]).nullish().describe('Why a person must approve it first, or null.'),
  no_tests_reason: z.string().optional().describe('Only for a node that no acceptance test can prove, such as docs.'),
});

export const answerShape = z.object({
  nodes: z.array(node).min(1).max(MOST_NODES),
  blockers: z
    .array(text)
    .default([])
    .describe(
      'What a person must do before this can be built, such as updating an existing test that the plan contradicts.',
    ),
  changes_features: z.boolean().optional().describe('Whether the slice changes what the product can do. Always say.'),
});

export type Answer = z.infer<typeof answerShape>;

/** Every node starts as `todo`, whatever the worker said. */
export function nodesIn({ nodes }: Answer): WorkNode[] {
  return nodes.map(({ no_tests_reason, ...fields }) => ({
    ...nodeOf(fields),
    ...(no_tests_reason && { no_tests_reason }),
  }));
}

/** A graph with any of these is never saved. */
export function faultsOf(nodes: readonly WorkNode[]): string[] {
  const outside = nodes.flatMap(({ id, writes }) =>
    writes.flatMap((glob) => {
      try {
        cleanPath(samplePath(glob));
        return [];
      } catch (error) {
        return `${id} writes ${glob}: ${messageOf(error)}`;
      }
    }),
  );
  return [...graphFaults(nodes), ...outside];
}

/** What is probably wrong, though code cannot be sure. It is said once to the worker, and then to the user. */
export function doubtsOf(
  nodes: readonly WorkNode[],
  stories: readonly Story[],
  scope: Scope,
  paths: string[],
): string[] {
  const briefs = nodes.map(({ title, context, acceptance_criteria }) => [title, context, ...acceptance_criteria]);
  const unserved = stories.filter((story) => !story.deferred && !namesStory(briefs.flat().join('\n'), story));
  const forbidden = nodes.flatMap(({ id, writes }) =>
    writes
      .filter((glob) => !glob.startsWith('!'))
      .filter((glob) => ![samplePath(glob), ...paths.filter(matcher([glob]))].some((path) => mayWrite(scope, path)))
      .map((glob) => `${id} writes ${glob}, which the repository's scope does not let a worker change.`),
  );
  return [...unserved.map(({ id }) => `No node names the story ${id} in its context.`), ...forbidden];
}

/** Adds a last node for the README, unless one writes it already or the scope forbids it. */
export function withReadmeNode(nodes: WorkNode[], scope: Scope, paths: readonly string[]): WorkNode[] {
  const readme = paths.find((path) => /^readme(?:\.\w+)?$/i.test(path)) ?? 'README.md';
  const isCovered = nodes.some(({ writes }) => writes.some((glob) => /readme/i.test(glob)));
  if (isCovered || !mayWrite(scope, readme)) return nodes;
  let id = 'readme';
  while (nodes.some((other) => other.id === id)) id += '-update';
  const added = nodeOf({
    id,
    title: 'Describe the new feature in the README',
    context: `These have just been built: ${nodes.map(({ title }) => title).join('; ')}. Read their code, then update ${readme} in its own style.`,
    acceptance_criteria: [
      `${readme} says what users can now do and how`,
      `Nothing in ${readme} is made untrue by the change`,
    ],
    rationale: 'The slice changes what the product can do.',
    depends_on: nodes.map((other) => other.id),
    writes: [readme],
    done_when: `A new user can find and use the feature from ${readme} alone.`,
  });
  return [...nodes, { ...added, no_tests_reason: 'It changes only documentation.' }];
}

/** A node may add tests, and may change a manifest's dependencies. */
function mayWrite(scope: Scope, path: string): boolean {
  const protection = scope.protection(path) ?? 'none';
  return (
    (scope.writable(path) || protection === 'test') &&
    !scope.hidden(path) &&
    ['none', 'test', 'manifest'].includes(protection)
  );
}

/** A path that the glob would match, for files that do not exist yet. */
function samplePath(glob: string): string {
  return glob
    .replace(/^\.\//, '')
    .replace(/\{([^{},]*)[^{}]*\}/g, '$1')
    .replace(/\*+|\?/g, 'x');
}
