import { tables } from '../../../markdown/read.ts';
import { type Files, sectionsOf } from '../plan/sections.ts';
import type { Story } from './prd.ts';

export interface BreadboardGaps {
  /** Affordances that no story builds. */
  uncovered: string[];
  /** Stories that build no affordance: a layer, and not a slice. */
  horizontal: string[];
}

const AFFORDANCE = /^[UN]\d+$/;
/** Other plans number their units of work U1, U2 and so on, so the table has to say what it is. */
const BREADBOARD = /affordance|breadboard|wires out/i;
const STORY_HEADING = /^(?:US-?|S|(?:User )?Story )\d+\b/i;

/** The ids that a text names, with ranges such as U1-U3 spelt out. */
function idsIn(text: string): string[] {
  return [...text.matchAll(/\b([UN])(\d{1,3})(?: ?(?:[–-]|\.\.|to) ?\1(\d{1,3}))?\b/g)].flatMap(
    ([, kind, from, to]) => {
      const length = Math.max(1, Number(to ?? from) - Number(from) + 1);
      return Array.from({ length }, (_, i) => `${kind}${Number(from) + i}`);
    },
  );
}

/** Holds the stories of a prd.json, or else the plan's own, to its breadboard. Nothing when it lacks either. */
export function breadboardGaps(files: Files, fromPrd: readonly Story[] | undefined): BreadboardGaps | undefined {
  if (![...files.values()].some((text) => BREADBOARD.test(text))) return undefined;
  const sections = sectionsOf(files);
  const affordances = sections.flatMap(({ parents, heading, body }) =>
    tables(body)
      .filter((table) => BREADBOARD.test([...parents, heading, body.slice(0, table.header.end)].join(' ')))
      .flatMap(({ rows }) => rows.map(({ cells }) => cells.map(({ text }) => text)))
      .filter(([id = '']) => AFFORDANCE.test(id)),
  );
  const stories =
    fromPrd ??
    sections.flatMap(({ heading }) => {
      const id = STORY_HEADING.exec(heading)?.[0];
      const own = sections.filter((other) => other.heading === heading || other.parents.includes(heading));
      return id ? { id, text: own.map(({ text }) => text).join('') } : [];
    });
  if (affordances.length === 0 || stories.length === 0) return undefined;

  // A story names its affordances, or an affordance's row names its story.
  const builds = ({ id, text }: Story, [affordance, ...cells]: string[]): boolean =>
    idsIn(text).includes(affordance!) || cells.some((cell) => /\D/.test(id) && cell.split(/[,;] */).includes(id));
  const uncovered = affordances.filter((row) => !stories.some((story) => builds(story, row)));
  return {
    uncovered: [...new Set(uncovered.map(([id]) => id!))],
    horizontal: stories.filter((story) => !affordances.some((row) => builds(story, row))).map(({ id }) => id),
  };
}
