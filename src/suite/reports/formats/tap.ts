import { count } from '../../../text/words.ts';
import { type Entry, isSourcePath, joinMessages, MOCHA_HOOK, type Reading } from '../reading.ts';
import { readDiagnostics } from './tap-diagnostics.ts';
import { type Level, parseTap, type Point } from './tap-stream.ts';

export const TAP_VERSION = /^TAP version \d+/m;
/** Enough to tell TAP that has no version line. */
export const TAP_LINE = /^(?:1\.\.\d+[ \t]*(?:#|$)|ok \d+\b|not ok\b|Bail out!)/m;

const DIRECTIVE = /(?:^|\s)#\s*(skip\w*|todo)\b:?(.*)/is;
const TIMING = /(?:^|\s)# time=[\d.]+m?s| in \d+ms$/;
/** A comment that is indented, or in brackets, explains a failure. */
const HEADING = /^ ?[^\s(]/;

interface Place {
  parents: string[];
  /** A directive on a parent covers its subtests. */
  directive?: RegExpExecArray;
  /** Why the parent failed, for subtests that were cancelled with it. */
  cause?: string;
}

/** TAP 12 to 14. Only leaves count as tests. */
export function readTap(text: string): Reading {
  const { top, bailOut, hasSubtests, lastComments } = parseTap(text);
  const reading: Reading = { entries: [], faults: [] };
  const points = countedPoints(top);
  const headings = hasSubtests ? [] : headingsOf(points);
  points.forEach((point, index) => {
    const heading = headings[index];
    // With no headings, as in Bats and Perl, the comments after a failure describe it.
    if (!point.ok && !hasSubtests && !heading)
      point.notes = point.notes.concat(points[index + 1]?.comments ?? lastComments);
    visit(point, { parents: heading ? [heading] : [] }, reading);
  });

  if (bailOut) reading.faults.push({ subject: 'Bail out', message: bailOut });
  else if (top.planned === undefined) {
    reading.faults.push({ subject: 'TAP plan', message: 'The output has no plan (1..N), so the run was cut short.' });
  } else checkPlan(top, [], reading);
  return reading;
}

/** A log line can start with "ok". Where the numbered points alone meet the plan, it is no test. */
function countedPoints({ points, planned }: Level): Point[] {
  const certain = points.filter((point) => point.numbered || !point.ok);
  return certain.length === planned ? certain : points;
}

function checkPlan(level: Level, parents: readonly string[], reading: Reading): void {
  const ran = countedPoints(level).length;
  if (level.planned === undefined || level.planned === ran) return;
  const message = `The plan was for ${count(level.planned, 'test')}, but ${ran} ran.`;
  reading.faults.push({ subject: [...parents, 'TAP plan'].join(' > '), message });
}

/** tape opens each test with a comment, and then repeats names such as "should be equal" under it. */
function headingsOf(points: readonly Point[]): string[] {
  const headingOf = (point?: Point): string | undefined => point?.comments.findLast((text) => HEADING.test(text));
  if (!headingOf(points[0])) return [];
  const seen = new Map<string, number>();
  let current = '';
  return points.map((point) => {
    const heading = headingOf(point)?.trim();
    if (!heading) return current;
    const occurrence = (seen.get(heading) ?? 0) + 1;
    seen.set(heading, occurrence);
    return (current = occurrence > 1 ? `${heading} [${occurrence}]` : heading);
  });
}

/** Adds the point or its leaves, and says whether anything failed. */
function visit(point: Point, place: Place, reading: Reading): boolean {
  const own = DIRECTIVE.exec(point.text) ?? undefined;
  const directive = own ?? place.directive;
  const name = point.text
    .slice(0, own?.index)
    .replace(TIMING, '')
    .replace(/\\([\\#])/g, '$1')
    .trim();
  const { isSuite, isThrown, isCancelled, ...found } = readDiagnostics(point);
  const isFile = place.parents.length === 0 && isSourcePath(name);
  const failed = !point.ok && !/todo/i.test(directive?.[1] ?? '') && !own;

  if (point.subtests?.points.length) {
    const inner = { parents: [...place.parents, name], directive, cause: isCancelled ? place.cause : found.message };
    const failures = countedPoints(point.subtests).filter((subtest) => visit(subtest, inner, reading));
    const faultsBefore = reading.faults.length;
    if (!directive) checkPlan(point.subtests, inner.parents, reading);
    if (failures.length > 0 || reading.faults.length > faultsBefore) return true;
    if (!failed) return false;
  } else if (isSuite && point.ok && !directive) return false;

  const entry: Entry = { parents: place.parents, name, status: 'passed', ...found, message: '' };
  if (failed) {
    // node:test prints the crash of a file as comments ahead of its entry.
    const log = isFile ? point.comments.slice(-100).join('\n') : undefined;
    entry.status = 'failed';
    entry.message = joinMessages(isCancelled ? place.cause : log, found.message);
  } else if (directive) {
    entry.status = 'skipped';
    entry.message = directive[2]?.replace(TIMING, '').replace(/^ -$/, '') ?? '';
    entry.expectedFailure = /todo/i.test(directive[1] ?? '');
  }
  entry.placeholder = isFile || isSuite || isThrown || MOCHA_HOOK.test(name) || Boolean(point.subtests?.points.length);
  entry.file ??= [...place.parents, name].map((part) => part.split(' > ')[0] ?? '').find(isSourcePath);
  reading.entries.push(entry);
  return failed;
}
