import { createHash } from 'node:crypto';
import { InputError } from '../../errors.ts';
import { nameKey, safeName } from '../../plans/names.ts';
import { oneLine } from '../../text/cut.ts';
import type { JobRequest } from '../job.ts';

export interface Topic {
  title: string;
  /** The body of the issue that gave the title. */
  details?: string;
  /** Its folder under `research/`. */
  slug: string;
}

const LONGEST_TOPIC = 500;

/** The words that were given, or else the issue. */
export function topicOf({ words, subject }: JobRequest): Topic {
  const typed = oneLine(words.join(' '));
  const title = typed || oneLine(subject?.title ?? '');
  if (!title) throw new InputError('research needs a topic, as in: research "Feature flags in small teams".');
  if (title.length > LONGEST_TOPIC) {
    throw new InputError(`The topic is over the limit of ${LONGEST_TOPIC} characters. Say it in a sentence.`);
  }
  return { title, details: typed ? undefined : subject?.body, slug: slugOf(title) };
}

/** A paper replaces the one with its slug, so topics that differ past the cut, or as C++ and C# do, get their own. */
function slugOf(title: string): string {
  const spelt = title.replace(/(?<=\p{L})\+\+/gu, 'pp').replace(/(?<=\p{L})#/gu, 'sharp');
  const [key, name] = [nameKey(spelt), safeName(spelt)];
  return name.length >= key.length ? name : `${name}-${createHash('sha256').update(key).digest('hex').slice(0, 6)}`;
}
