import { InputError } from '../../../errors.ts';
import { lines } from '../../../text/lines.ts';

const DEEPEST = 100;
const POINT = /^(not )?ok(?:$|\s+(\d+\b)?\s*(?:-(?:\s+|$))?(.*))/s;
const PLAN = /^1\.\.(\d+)\s*(?:#|$)/;
const TOTAL = /^ (?:tests|pass|fail|skip|todo) +\d+$/;

/** One `ok` or `not ok` line, with all that belongs to it. */
export interface Point {
  ok: boolean;
  numbered: boolean;
  /** The description, with any directive. */
  text: string;
  /** The comments since the point before it. */
  comments: string[];
  /** Its YAML block. */
  yaml: string[];
  /** The indented text that follows it, which Mocha writes in place of YAML. */
  notes: string[];
  subtests?: Level;
}

/** The points at one indentation. */
export interface Level {
  indent: number;
  points: Point[];
  /** The sum of its plans, since several streams may follow one another. */
  planned?: number;
}

export interface TapStream {
  top: Level;
  bailOut?: string;
  /** Whether it announces subtests, as node:test and node-tap do. Their comments are only logs. */
  hasSubtests: boolean;
  /** The comments after the last point, without the totals. */
  lastComments: string[];
}

/**
 * Splits TAP into a tree of points, and skips every other line. tap-parser is not used because it parses the YAML of
 * each point, which for 100,000 tests takes longer than all the time that a report is allowed.
 */
export function parseTap(text: string): TapStream {
  const top: Level = { indent: 0, points: [] };
  const stream: TapStream = { top, hasSubtests: false, lastComments: [] };
  const levels = new Levels(top);
  let comments: string[] = [];
  let last: Point | undefined;
  let lastIndent = 0;
  let yamlIndent: number | undefined;

  for (const line of lines(text)) {
    const content = line.trim();
    if (!content) continue;
    const indent = line.length - line.trimStart().length;

    // A block that never closes ends where the text comes back out, so that it cannot swallow later failures.
    if (yamlIndent !== undefined && indent >= yamlIndent) {
      if (content === '...' && indent === yamlIndent) yamlIndent = undefined;
      else last?.yaml.push(line.slice(yamlIndent));
      continue;
    }
    if (yamlIndent !== undefined && !POINT.test(content) && !PLAN.test(content) && !content.startsWith('#')) continue;
    yamlIndent = undefined;

    const point = POINT.exec(content);
    const plan = PLAN.exec(content);
    if (point && (indent === 0 || point[2] || indent % 4 === 0)) {
      const [, not, number, description = ''] = point;
      last = { ok: !not, numbered: Boolean(number), text: description, comments, yaml: [], notes: [] };
      last.subtests = levels.closeBelow(indent);
      levels.at(indent).points.push(last);
      lastIndent = indent;
      comments = [];
    } else if (plan) {
      const level = levels.at(indent);
      level.planned = (level.planned ?? 0) + Number(plan[1]);
    } else if (content === '---' && last && indent > lastIndent) {
      yamlIndent = indent;
    } else if (content === '}' && levels.closeBraces(indent)) {
      last = undefined;
    } else if (/^# Subtest\b/.test(content)) {
      stream.hasSubtests = true;
    } else if (content.startsWith('#')) {
      comments.push(content.slice(1));
    } else if (/^Bail out!/i.test(content)) {
      stream.bailOut ??= content;
    } else if (content.startsWith('TAP version')) {
      comments = [];
    } else if (last && !last.ok && indent > lastIndent) {
      last.notes.push(content);
    }
  }

  stream.lastComments = comments.filter((comment) => !TOTAL.test(comment));
  // Subtests whose parent never reported still ran. If the whole stream is indented, they are the stream.
  const orphans = levels.closeBelow(0);
  if (orphans && top.points.length === 0 && top.planned === undefined && !stream.hasSubtests) stream.top = orphans;
  else if (orphans) top.points = top.points.concat(orphans.points);
  return stream;
}

/** The levels that are open, outermost first. */
class Levels {
  readonly #open: Level[];

  constructor(top: Level) {
    this.#open = [top];
  }

  at(indent: number): Level {
    const known = this.#open.find((level) => level.indent === indent);
    if (known) return known;
    if (this.#open.length > DEEPEST) {
      throw new InputError(`its subtests are nested past the limit of ${DEEPEST} levels. Give a flatter report.`);
    }
    const level = { indent, points: [] };
    this.#open.splice(this.#open.findLastIndex((open) => open.indent < indent) + 1, 0, level);
    return level;
  }

  /** Closes all that is deeper than `indent`, as one level. */
  closeBelow(indent: number): Level | undefined {
    const first = this.#open.findIndex((level) => level.indent > indent);
    const closed = first < 0 ? [] : this.#open.splice(first);
    return closed[0] && { ...closed[0], points: closed.flatMap((level) => level.points) };
  }

  /** Vitest and node-tap put subtests after their parent, in braces. */
  closeBraces(indent: number): boolean {
    const parent = this.#open.find((level) => level.indent === indent)?.points.at(-1);
    if (!parent || parent.subtests) return false;
    parent.subtests = this.closeBelow(indent);
    if (parent.subtests) parent.text = parent.text.replace(/ \{$/, '');
    return parent.subtests !== undefined;
  }
}
