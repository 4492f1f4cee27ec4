// accept: releases a draft and writes its work graph, in one commit.
import { InputError } from '../../errors.ts';
import { blocks, code, type Content, list, md, section } from '../../markdown/write.ts';
import { findSlice, requireSlice } from '../../plans/find.ts';
import { day } from '../../plans/layout.ts';
import { prose } from '../../plans/prose.ts';
import { PLAN, readSliceFiles, SLICE_FILES } from '../../plans/slice.ts';
import { checkPlansWritable, openPlans, planLink, updatePlans } from '../../plans/store.ts';
import { sameTexts } from '../../plans/text-files.ts';
import { loadWorkGraph, workGraphPath, type WorkNode } from '../../plans/work-graph.ts';
import { waves } from '../../plans/work-graph-waves.ts';
import { drawGraph, waveTable, writeWorkGraph } from '../../plans/work-graph-write.ts';
import { count } from '../../text/words.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { proposeGraph } from './architect.ts';
import { acceptanceOf, release } from './release.ts';

export async function run({ words, subject }: JobRequest, ports: Ports): Promise<JobResult> {
  const plans = await openPlans(ports);
  const slice = await requireSlice(plans, {
    name: words.join(' '),
    subject,
    branch: ports.host.start.branch,
    kind: 'slice',
  });
  const { name, folder } = slice;
  if (slice.retired) throw new InputError(`${name} is retired, so it has no draft to accept. Plan a new slice.`);

  // A graph that people wrote, or that an earlier run did, is kept.
  const kept = await loadWorkGraph(plans, slice);
  if (kept) waves(kept);
  if (kept && slice.stage === 'released') {
    const report = reportOf(ports, name, kept, workGraphPath(plans, slice), []);
    const notes = ['Nothing was changed. For a new work graph, remove this one from the plans branch and ask again.'];
    const headline = md`${name} is already released`;
    return {
      status: 'success',
      stopReason: 'already-released',
      report: { ...report, headline, notes },
      fields: fieldsOf(name, kept),
    };
  }

  const files = await readSliceFiles(plans, folder);
  if (!files.get(PLAN)?.trim()) throw new InputError(`${folder} has no ${PLAN}. Ask for plan to write it first.`);
  await checkPlansWritable(ports);
  ports.host.progress({ activity: `Writing the work graph of ${name}` });
  const proposal = kept
    ? { ok: true as const, nodes: kept, blockers: [], notes: [`The draft's own work graph was kept.`] }
    : await proposeGraph(ports, name, files);
  if (!proposal.ok)
    return notReleased(ports, name, 'worker-failed', `The worker gave no work graph: ${proposal.detail}.`);

  const { nodes, blockers } = proposal;
  const acceptance = acceptanceOf(files, day(ports.now()));
  const override = acceptance.override && md`**Override:** ${acceptance.override}`;
  const graph = kept ? undefined : writeWorkGraph(name, nodes, override);
  const basis = [...SLICE_FILES.map((file) => `${folder}/${file}`), workGraphPath(plans, slice)];
  const message = `Accept ${name}\n\n${override ? `Override: ${acceptance.override}` : ''}`;
  const { value: path, commit } = await updatePlans(ports, message, async (latest) =>
    (await sameTexts(plans, latest, basis)) ? release(latest, slice, { files, graph, acceptance }) : undefined,
  );
  if (!path) {
    const latest = await openPlans(ports);
    const now = await findSlice(latest, { name, kind: 'slice' });
    const wasAccepted = now?.stage === 'released' && latest.has(workGraphPath(latest, now));
    if (wasAccepted) return run({ words: [name], options: {} }, ports);
    return notReleased(ports, name, 'plan-changed', 'The plan changed while its work graph was being written.');
  }

  const warnings = blocks(override, section('Before it can be built', list(blockers.map(prose))));
  const report = reportOf(ports, name, nodes, path, proposal.notes, warnings);
  const fields = {
    ...fieldsOf(name, nodes),
    score: acceptance.score ?? null,
    override: Boolean(override),
    blockers,
    commit,
  };
  return { status: 'success', stopReason: 'released', report, fields };
}

function notReleased({ host }: Ports, name: string, stopReason: string, why: string): JobResult {
  const next = md`Nothing was changed. Ask again with ${code(host.command('accept', name))}.`;
  const report = { headline: md`${name} was not released`, body: md`${why}`, next };
  return { status: 'failed', stopReason, report, fields: { slice: name } };
}

function fieldsOf(name: string, nodes: WorkNode[]): object {
  return { slice: name, nodes, waves: waves(nodes).map((wave) => wave.map(({ id }) => id)) };
}

function reportOf(
  ports: Ports,
  name: string,
  nodes: WorkNode[],
  path: string,
  notes: Content[],
  warnings?: Content,
): JobResult['report'] {
  const { host } = ports;
  const gates = nodes.flatMap(({ id, risk_gate }) =>
    risk_gate
      ? md`${code(id)}: ${risk_gate} Approve it with ${code(host.command('implement', name, '--approve', id))}.`
      : [],
  );
  return {
    headline: md`${name} is released, with ${count(nodes.length, 'node')} in ${count(waves(nodes).length, 'wave')}`,
    body: blocks(
      waveTable(nodes),
      host.kind === 'github' && drawGraph(nodes),
      warnings,
      section('Waiting for approval', list(gates)),
      md`Each node's brief is in ${planLink(ports, path, code(path))}.`,
    ),
    notes,
    next: code(host.command('implement', name)),
  };
}
