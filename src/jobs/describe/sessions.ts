// One request has one session plan. It is known by its issue, or else by a digest of the request.
import { createHash } from 'node:crypto';
import { frontMatterValue, readFrontMatter } from '../../markdown/front-matter.ts';
import { upsertRows } from '../../plans/indexes.ts';
import { day, listSessions, listSlices } from '../../plans/layout.ts';
import { mergeText } from '../../plans/merge.ts';
import { byName, nameKey, safeName } from '../../plans/names.ts';
import { recordedIssue } from '../../plans/recorded.ts';
import { openingWords } from '../../plans/request.ts';
import { type PlansUpdate, updatePlans } from '../../plans/store.ts';
import { editText, readTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import { oneLine } from '../../text/cut.ts';
import type { Ports } from '../job.ts';
import { drawSessionFile } from './session-file.ts';
import type { Spec } from './spec.ts';

export interface Asked {
  text: string;
  issue: number | undefined;
}

export interface Session {
  name: string;
  path: string;
  text: string;
}

const digestOf = ({ text }: Asked): string => createHash('sha256').update(oneLine(text)).digest('hex').slice(0, 12);
const recordedDigest = (text: string): unknown => frontMatterValue(readFrontMatter(text).data, 'request');

export async function findSession(plans: Draft, asked: Asked): Promise<Session | undefined> {
  const live = listSessions(plans).filter(({ retired }) => !retired);
  const texts = await readTexts(
    plans,
    live.map(({ path }) => path),
  );
  return live
    .map(({ name, path }) => ({ name, path, text: texts.get(path) ?? '' }))
    .find(({ text }) => (asked.issue ? recordedIssue(text) === asked.issue : recordedDigest(text) === digestOf(asked)));
}

/** A plan that a person wrote records no request, and is never taken to be out of date. */
export function isOutOfDate({ text }: Session, asked: Asked): boolean {
  return (recordedDigest(text) ?? digestOf(asked)) !== digestOf(asked);
}

/** `earlier` is the version that the worker was shown. Edits made to it since are kept. */
export function saveSession(
  ports: Ports,
  asked: Asked,
  spec: Spec,
  earlier: Session | undefined,
): Promise<PlansUpdate<Session>> {
  return updatePlans(
    ports,
    ({ name }: Session) => `Describe ${name}`,
    async (plans) => {
      const now = await findSession(plans, asked);
      const name = now?.name ?? freeName(plans, safeName(openingWords(asked.text)));
      const path = now?.path ?? `sessions/${name}.md`;
      const frontMatter = { ...(asked.issue && { issue: asked.issue }), request: digestOf(asked) };
      const ours = drawSessionFile(spec, frontMatter, earlier?.text);
      const text = now ? await mergeText(ports.repo, { base: earlier?.text ?? '', ours, theirs: now.text }) : ours;
      await editText(plans, path, () => text);
      const description = `[${nameKey(spec.tag) || 'misc'}] ${spec.title}`;
      await upsertRows(plans, 'sessions', { name, initial: { path, date: day(ports.now()), description } });
      return { name, path, text };
    },
  );
}

/** Slices count too, since `implement NAME` takes either. */
function freeName(plans: Draft, wanted: string): string {
  const taken = byName([...listSessions(plans), ...listSlices(plans)]);
  let name = wanted;
  for (let number = 2; taken(name); number += 1) name = `${wanted}-${number}`;
  return name;
}
