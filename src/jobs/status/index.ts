// status: each slice's state, what is out of step on the plans branch, and drift between slices. It needs no model.
import {
  blocks,
  code,
  type Content,
  folded,
  join,
  list,
  type Markdown,
  md,
  section,
  table,
} from '../../markdown/write.ts';
import { openPlans, planLink } from '../../plans/store.ts';
import { count } from '../../text/words.ts';
import type { JobRequest, JobResult, Ports } from '../job.ts';
import { type SliceState, type Survey, survey } from './survey.ts';

export async function run(_request: JobRequest, ports: Ports): Promise<JobResult> {
  const found = await survey(await openPlans(ports));
  const report = { headline: headlineOf(found), body: bodyOf(found, ports), next: nextOf(found, ports) };
  // Its goal is to tell, so what it finds does not change its exit status.
  return { status: 'success', stopReason: 'reported', report, fields: found };
}

function headlineOf({ slices, sessions, problems, drift }: Survey): Content {
  if (slices.length + sessions.length === 0) return 'no plans yet';
  return join([
    count(slices.length, 'slice'),
    sessions.length > 0 && count(sessions.length, 'session plan'),
    drift.length > 0 ? `drift in ${count(drift.length, 'definition')}` : 'no drift',
    problems.length > 0 && count(problems.length, 'problem'),
  ]);
}

function bodyOf({ slices, sessions, problems, drift }: Survey, ports: Ports): Markdown {
  const place = (file: string, line?: number): Markdown =>
    planLink(ports, file, code(line ? `${file}:${line}` : file), line);
  const folderOf = new Map(slices.map(({ name, folder }) => [name, folder]));
  const drifts = drift.map(({ message, slices: names, places }) => {
    const where = places.map(({ file, line }, i) => place(`${folderOf.get(names[i]!)}/${file}`, line));
    return md`${message} See ${join(where, ' and ')}.`;
  });
  const sliceRows = slices
    .toSorted((a, b) => Number(a.state === 'retired') - Number(b.state === 'retired'))
    .map(({ name, folder, state, status, score, nodes }) => [
      folder ? planLink(ports, folder, name) : name,
      state ?? 'no folder',
      status ?? 'no row',
      score ?? '',
      join([
        nodes ? `${nodes.done}/${nodes.total}` : '',
        ...(nodes?.blocked ?? []).map((id) => md`${code(id)} blocked`),
      ]),
    ]);
  const sessionRows = sessions.map(({ name, path, status }) => [
    path ? planLink(ports, path, name) : name,
    status ?? 'no row',
  ]);
  const mends = problems.map(({ file, line, message }) => md`${place(file, line)}: ${message}`);

  return blocks(
    folded(sliceRows, (some) => table(['Slice', 'State', 'Status', 'Score', 'Nodes done'], some)),
    section('Drift between slices', folded(drifts, list)),
    section('Problems', folded(mends, list)),
    section(
      'Session plans',
      folded(sessionRows, (some) => table(['Plan', 'Status'], some)),
    ),
  );
}

function nextOf({ slices, sessions }: Survey, { host }: Ports): Markdown | undefined {
  const ask = (job: string, ...args: string[]): Markdown => code(host.command(job, ...args));
  if (slices.length + sessions.length === 0) {
    return md`Start with ${ask('plan')} for a feature, or ${ask('describe')} for a small change.`;
  }
  const slice = slices.find(({ state }) => state === 'released') ?? slices.find(({ state }) => state === 'draft');
  return slice && ask(nextJob(slice), slice.name);
}

function nextJob({ state, score, nodes }: SliceState): string {
  if (state === 'draft') return score === 100 ? 'accept' : 'check-plan';
  if (!nodes) return 'accept';
  return nodes.done === nodes.total ? 'retire' : 'implement';
}
