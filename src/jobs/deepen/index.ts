import { openLearnings } from '../../learnings/recall.ts';
import { code, type Content, md } from '../../markdown/write.ts';
import { readText } from '../../plans/text-files.ts';
import { Draft } from '../../repo/draft.ts';
import { count } from '../../text/words.ts';
import { conventions, repositoryFiles } from '../../worker/prompt.ts';
import { readTools } from '../../worker/tools/read.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { lint } from './assemble.ts';
import { buildManifest, showManifest } from './manifest.ts';
import { runPipeline } from './pipeline.ts';
import { applyRewrites } from './plan/rewrite.ts';
import { resultOf } from './report.ts';
import { save } from './save.ts';
import { discoverSkills } from './skills/discover.ts';
import { breadboardGaps } from './stories/breadboard.ts';
import { storiesOf } from './stories/prd.ts';
import { findTarget, readFiles, type Target } from './target/find.ts';
import { rosterOf } from './workers/roster.ts';
import { paragraphs, type Run } from './workers/run.ts';

export async function run(request: JobRequest, ports: Ports): Promise<JobResult> {
  const { config, host, repo, scope } = ports;
  const all = request.options.all === true;
  const target = await findTarget(request, ports);
  const isSlice = target.plan?.kind === 'slice';
  const head = await Draft.open(repo, host.start.commit);
  const manifest = await buildManifest(await readFiles(target.place.draft, target), head, all, ports);

  const [skills, learnings] = await Promise.all([discoverSkills(head, ports), openLearnings(head, ports)]);
  const context = paragraphs(
    await conventions(head, scope),
    learnings.critical,
    repositoryFiles(head, scope),
    showManifest(manifest),
  );
  const run: Run = { ports, manifest, learnings, tools: readTools(head, scope), context, log: [], gaps: [] };
  const { seated, left } = rosterOf(run, skills, all ? Infinity : config.deepen.researchers);

  const work = await runPipeline(run, seated, isSlice);
  const deepening = work.written?.deepening;
  const saved = deepening && (await save(target, manifest, deepening, skills));

  const isSaved = saved !== undefined && 'where' in saved;
  const after = applyRewrites(manifest.files, isSaved ? deepening!.rewrites : []);
  const prd = target.prd && (await readText(target.place.draft, target.prd));
  const stories = prd === undefined ? undefined : storiesOf(prd);
  const problems = isSlice ? lint(after).length : 0;
  const notes = [
    left.length > 0 && md`These researchers had no seat, and \`--all\` runs them: ${left.join(', ')}.`,
    ...manifest.unreadable.map((path) => md`${code(path)} could not be read, so no version comes from it.`),
    problems > 0 && `The slice has ${count(problems, 'lint problem')} from before. check-plan lists them.`,
    prd !== undefined && !stories && md`${code(target.prd!)} is not JSON with a list of stories, and was left alone.`,
    isSaved && stories && md`The stories in ${code(target.prd!)} now name the skills and agents that match them.`,
    seated.some(({ library }) => library) &&
      !config.deepen['web-search'] &&
      md`Docs researchers had no web search. \`deepen.web-search: true\` allows it.`,
    learnings.note(),
  ].filter((note) => note !== false && note !== undefined);
  const breadboard = breadboardGaps(after, stories);
  return resultOf(run, { ...work, name: target.name, saved, breadboard, notes, next: nextStep(target, ports) });
}

function nextStep({ plan }: Target, { host }: Ports): Content {
  if (plan?.kind !== 'slice') return 'Read the Decision Record, then the changes.';
  const next = md`Read the Decision Record, then score the slice with ${code(host.command('check-plan', plan.name))}.`;
  return plan.stage === 'released' ? md`${next} Its work graph is unchanged, so check that it still fits.` : next;
}
