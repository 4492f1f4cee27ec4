import pLimit from 'p-limit';
import { OutsideError, Stopped } from '../../errors.ts';
import { isOffLimits, openDestination } from '../../learnings/destination.ts';
import { KnownPaths } from '../../learnings/known-paths.ts';
import { isSupportFile } from '../../learnings/schema.ts';
import { readStore } from '../../learnings/store.ts';
import { day } from '../../plans/layout.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { Actions } from './actions.ts';
import { doubtAbout } from './decide.ts';
import { investigate, type Investigation } from './investigate.ts';
import { type Refresh, resultOf, summaryOf } from './report.ts';
import { BROAD, candidateOf, clustersOf, inScope } from './select.ts';

const BRANCH = 'slicewright/refresh-learnings';

export async function run({ words, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const { config, host, scope } = ports;
  const destination = await openDestination(ports, subject, BRANCH);
  const { draft } = destination;
  const store = (await readStore(draft, ports)).filter(({ path }) => !isSupportFile(path) && !isOffLimits(scope, path));
  const scene = { draft, store, known: new KnownPaths(draft.paths()) };

  const candidates = inScope(store, words.join(' '), config.learnings.folder).map((one) =>
    candidateOf(one, scene.known),
  );
  const clusters = clustersOf(candidates, day(ports.now()).slice(0, 7));
  const chosen = clusters.flatMap(({ members }) => members).slice(0, config.learnings['refresh-limit']);

  // A limit or an outage ends the work that needs a model. What is settled by then is still delivered.
  let halt: Error | undefined;
  const unlessHalted = async <Value>(step: () => Promise<Value>): Promise<Value | undefined> => {
    try {
      return halt ? undefined : await step();
    } catch (error) {
      if (!(error instanceof Stopped || error instanceof OutsideError)) throw error;
      halt ??= error;
      return undefined;
    }
  };

  let done = 0;
  const results = await pLimit(config.limits.workers).map(chosen, async (candidate) => {
    const result = await unlessHalted(() => investigate(candidate, scene, ports));
    host.progress({ activity: 'Investigating learnings', done: (done += 1), total: chosen.length });
    return result && { path: candidate.learning.path, ...result };
  });
  const failed = results.flatMap((one) => (one && 'failure' in one ? { path: one.path, reason: one.failure } : []));

  const actions = new Actions(scene, ports);
  const firm: Investigation[] = [];
  for (const one of results.filter((result) => result !== undefined && 'advice' in result)) {
    const doubt = doubtAbout(one, scope);
    if (doubt) await actions.markStale(one, doubt);
    else firm.push(one);
  }
  const advised = (action: string): Investigation[] => firm.filter(({ advice }) => advice.action === action);
  for (const one of advised('keep')) actions.keep(one);
  for (const one of advised('update')) await actions.update(one);
  for (const one of advised('replace')) await unlessHalted(() => actions.replace(one));
  for (const one of advised('consolidate')) await unlessHalted(() => actions.consolidate(one));
  await actions.deleteUncited(advised('delete'));

  const refresh: Refresh = {
    inScope: candidates.length,
    deadReferences: candidates.reduce((sum, { dead }) => sum + dead.length, 0),
    firstCluster: candidates.length >= BROAD ? clusters.find(({ drifting }) => drifting > 0) : undefined,
    outcomes: actions.outcomes,
    failed,
    halt,
  };
  return resultOf(refresh, await destination.deliver('Refresh the learnings', summaryOf(refresh)), host);
}
