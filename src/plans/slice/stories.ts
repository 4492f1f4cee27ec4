import { isUnder, type Passage, type Place, sourceOfAll, withBelow } from './passages.ts';

export interface Story extends Place {
  /** As written: `US-1`, `S1`. */
  id: string;
  title: string;
  text: string;
  /** Put off, so that it needs neither scenarios nor code. */
  deferred: boolean;
  /** Its own lines, and those of everything else that names it, in any file. */
  passages: Passage[];
}

const ID = String.raw`(?:US|User [Ss]tory|Story|STORY)(?:-[A-Z]{2,8})?[- \u2011#]?\d+(?:\.\d+|[a-z])?|S-?\d+`;
const OPENS = new RegExp(String.raw`^[^A-Za-z]{0,8}(?:(?:User )?[Ss]tory:? )?(${ID})\b[\`\]]?(.*)$`);
const CLOSES = new RegExp(String.raw`^(.+?) *[([](${ID})[)\]]$`);
const PART_OF_A_STORY = /^(?:(?:test |acceptance )?scenarios|acceptance criteria|endpoints?):?$/i;
const NAMES = new RegExp(String.raw`\b(?:${ID})\b`, 'g');
const RANGE = new RegExp(String.raw`\b(${ID})\s*(?:to|through|–|\.\.\.?)\s*(${ID})\b`, 'g');
const SEPARATOR = /^\s*(?:[:.)|(—–·-]|$)/;
const PUT_OFF =
  /\bdeferred\b|^\P{L}*(?:out[- ]of[- ]scope|non-goals|future|later|not (?:in (?:this|scope)|doing|now|included)|won.t|excluded|backlog)/iu;
const MARKED_PUT_OFF = /[([|]\s*(?:deferred|out of scope)\b|^(?:status: *)?deferred\b/i;
const BY_NUMBER = new Intl.Collator('en', { numeric: true });

/** `US-01` and `US1` are one story. `S1` is another. */
const keyOf = (id: string): string =>
  id.replace(/^(?:user )?story/i, 'US').replace(/[- \u2011#]|(?<![\d.])0+(?=\d)/g, '');

interface Opening {
  passage: Passage;
  id: string;
  title: string;
}

export function readStories(passages: readonly Passage[]): Story[] {
  const labelled = passages.flatMap((passage) => openingOf(passage) ?? []);
  const all = labelled.length > 0 ? labelled : titledOpenings(passages);
  // Beside `US-1`, an `S1` is a scenario or a screen.
  const long = all.filter(({ id }) => keyOf(id).startsWith('US'));
  const openings = long.length > 0 ? long : all;
  const opens = new Set(openings.map(({ passage }) => passage));
  const isPeer = (other: Passage): boolean => opens.has(other);

  const naming = new Map<string, Passage[][]>();
  for (const passage of passages) {
    for (const key of storiesNamed(passage.text)) {
      const held = passage.kind === 'text' && !opens.has(passage) ? [passage] : withBelow(passage, isPeer);
      if (!naming.has(key)) naming.set(key, []);
      naming.get(key)!.push(held);
    }
  }

  const stories = new Map<string, Story>();
  for (const { passage, id, title } of openings.toSorted((a, b) => rank(a.passage) - rank(b.passage))) {
    if (stories.has(keyOf(id))) continue;
    const own = linesOfStory(passage, isPeer);
    stories.set(keyOf(id), {
      id,
      title,
      file: passage.file,
      line: passage.line,
      text: sourceOfAll(own),
      deferred:
        isUnder(passage, PUT_OFF) ||
        withBelow(passage, isPeer)
          .slice(0, 2)
          .some(({ text }) => MARKED_PUT_OFF.test(text)),
      passages: [...new Set([...own, ...(naming.get(keyOf(id)) ?? []).flat()])],
    });
  }
  return [...stories.values()].sort((a, b) => BY_NUMBER.compare(keyOf(a.id), keyOf(b.id)));
}

/** The stories that a text names, by themselves or in a range such as "US-1 to US-3". */
export function storiesNamedIn(text: string, stories: readonly Story[]): Story[] {
  const keys = storiesNamed(text);
  return stories.filter(({ id }) => keys.has(keyOf(id)));
}

export function namesStory(text: string, story: Story): boolean {
  return storiesNamedIn(text, [story]).length > 0;
}

function storiesNamed(text: string): Set<string> {
  const keys = new Set((text.match(NAMES) ?? []).map(keyOf));
  for (const [, from = '', to = ''] of text.matchAll(RANGE)) {
    const [first, last] = [from, to].map((id) => Number(/\d+/.exec(id)?.[0])) as [number, number];
    for (let n = first; n < Math.min(last, first + 50); n++) keys.add(keyOf(from).replace(/\d.*/, String(n)));
  }
  return keys;
}

function openingOf(passage: Passage): Opening | undefined {
  const [, id, rest = ''] = (passage.kind !== 'code' && OPENS.exec(passage.text)) || [];
  if (!id) return undefined;
  // "S3 holds the files" and "US-2 depends on it" are sentences.
  const isSetApart = SEPARATOR.test(rest) || /^[^A-Za-z]*\*\*/.test(passage.source);
  const isHeading = passage.kind === 'heading' && (id !== 'S3' || isUnder(passage, /stor(?:y|ies)/i));
  if (!isSetApart && !isHeading && !/^\s*As an? /.test(rest)) return undefined;
  if (id === 'S3' && passage.kind !== 'heading' && !isUnder(passage, /stor(?:y|ies)|deferred/i)) return undefined;
  return { passage, id, title: rest.replace(/^[\s:.)|—–·-]+/, '').split(' | ')[0] ?? '' };
}

/** Headings that end in their id, or that have none and stand over a sentence that starts "As a". */
function titledOpenings(passages: readonly Passage[]): Opening[] {
  return passages
    .filter(({ kind, file }) => kind === 'heading' && file === 'plan.md')
    .filter(({ text, next }) => CLOSES.test(text) || /^As an? /.test(next?.text ?? ''))
    .map((passage, i) => {
      const [, title = passage.text, id = `US-${i + 1}`] = CLOSES.exec(passage.text) ?? [];
      return { passage, id, title: title.replace(/^[\d.) ]+/, '') };
    });
}

/** People also write a story's parts beside it, at its own rank, and not under it. */
function linesOfStory(opening: Passage, isPeer: (other: Passage) => boolean): Passage[] {
  if (opening.kind === 'item') {
    const nested = withBelow(opening, isPeer);
    const beside = withBelow({ ...opening, kind: 'text' }, (other) => other.kind !== 'item' || isPeer(other));
    return nested.length > 1 ? nested : beside.with(0, opening);
  }
  const own = withBelow(opening, isPeer);
  const isPart = (next: Passage): boolean =>
    opening.kind === 'heading' && next.depth === opening.depth && PART_OF_A_STORY.test(next.text);
  for (let next = own.at(-1)?.next; next && isPart(next); next = own.at(-1)?.next) {
    const part = withBelow(next);
    // A part that names stories is for all of them.
    if (part.some(({ text }) => storiesNamed(text).size > 0)) break;
    own.push(...part);
  }
  return own;
}

/** A story is defined where stories are listed, and best by a heading. Elsewhere it is only referred to. */
function rank(passage: Passage): number {
  const isElsewhere = passage.file !== 'plan.md' && !isUnder(passage, /stor(?:y|ies)/i);
  return (isElsewhere ? 2 : 0) + (passage.kind === 'heading' ? 0 : 1);
}
