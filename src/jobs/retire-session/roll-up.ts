// Moves finished session plans into their domains, in a draft of the plans branch.
import { posix } from 'node:path';
import { sections } from '../../markdown/read.ts';
import { type Content, join, Markdown, md } from '../../markdown/write.ts';
import { archiver } from '../../plans/archive.ts';
import { addDelivered, countsText, newCompleted, raiseCounts } from '../../plans/completed.ts';
import {
  descriptionSource,
  type IndexRow,
  readIndex,
  relativeLink,
  removeRows,
  type RowChange,
  upsertRows,
} from '../../plans/indexes.ts';
import { ARCHIVE, AUDIT_REPORT, COMPLETED, day, listSlices, spellings } from '../../plans/layout.ts';
import { byName } from '../../plans/names.ts';
import { editTexts } from '../../plans/text-files.ts';
import type { Draft } from '../../repo/draft.ts';
import type { Ports } from '../job.ts';
import { domainFinder } from './domain.ts';
import { readSessions, type Session } from './finished.ts';

export interface Retired {
  name: string;
  domain: string;
  /** Where the file is now. Absent when the row had none. */
  archived: string | undefined;
}

export async function rollUp(
  plans: Draft,
  { config, now }: Ports,
  isFinished: (session: Session) => boolean | Promise<boolean>,
): Promise<Retired[]> {
  const sessions = await readSessions(plans);
  const verdicts = await Promise.all(sessions.map(async (session) => isFinished(session)));
  const finished = sessions.filter((_, i) => verdicts[i]);
  const sliceRows = await readIndex(plans, 'slices');
  const domainOf = domainFinder(listSlices(plans), sliceRows, config.plans.domains);
  const archive = archiver(plans);
  const today = day(now());

  const lines = new Map<string, Markdown[]>();
  const retired = finished.map((session): Retired => {
    const { name, plan } = session;
    const domain = domainOf(session);
    const isLive = plan && !plan.retired;
    const archived = isLive ? archive(plan.path, `sessions/${ARCHIVE}/${posix.basename(plan.path)}`) : plan?.path;
    const audit = `sessions/${name}/${AUDIT_REPORT}`;
    if (archived && plans.has(audit)) archive(audit, `${archived.replace(/\.md$/i, '')}/${AUDIT_REPORT}`);
    if (!lines.has(domain)) lines.set(domain, []);
    lines.get(domain)?.push(lineFor(session, today, archived && relativeLink('plan', `released/${domain}`, archived)));
    return { name, domain, archived };
  });

  const spelt = spellings(plans);
  const rowNamed = byName(sliceRows);
  const edits = new Map<string, (text: string) => string>();
  const changes: RowChange[] = [];
  for (const [domain, added] of lines) {
    const path = spelt(`released/${domain}/${COMPLETED}`);
    const empty = newCompleted(domain, { complete: 0, deferred: 0 });
    edits.set(path, (text) => addDelivered(text.trim() ? text : empty, added));
    changes.push(rowChange(rowNamed(domain), domain, path, added.length, today));
  }
  await editTexts(plans, edits);
  await upsertRows(plans, 'slices', ...changes);
  const dropped = new Set(finished.flatMap(({ rows }) => rows.map((row) => row.line)));
  await removeRows(plans, 'sessions', (row) => dropped.has(row.line));
  return retired;
}

function lineFor({ name, rows, text }: Session, today: string, link: Content | undefined): Markdown {
  const row = rows.find(({ status }) => status === 'DONE') ?? rows[0];
  const written = row && descriptionSource(row);
  const description = written ? inList(written) : (sections(text)[0]?.heading ?? name);
  return md`${description} (${join([row?.date || today, link])})`;
}

/** A cell's own markup is kept, but it may not open a block now that it starts a line. */
function inList(cell: string): Markdown {
  return new Markdown(cell.replaceAll('\\|', '|').replace(/^(?:[#<>]|[-+*] |```|~~~)/, '\\$&'));
}

function rowChange(row: IndexRow | undefined, name: string, path: string, added: number, date: string): RowChange {
  if (row) return { name: row.name, description: new Markdown(raiseCounts(descriptionSource(row), added)) };
  const description = `[${name}] Small changes from session plans ${countsText({ complete: added, deferred: 0 })}`;
  return { name, path, status: 'DONE', date, description };
}
