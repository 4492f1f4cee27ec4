import { Stopped } from '../../errors.ts';
import {
  blocks,
  code,
  type Content,
  fence,
  fold,
  folded,
  join,
  list,
  type Markdown,
  md,
  table,
} from '../../markdown/write.ts';
import { count } from '../../text/words.ts';
import { keyOf, type Scored, type Unmeasured } from './crap.ts';
import type { Account, StopReason } from './gate.ts';
import type { Try } from './round.ts';

const FUNCTIONS_LISTED = 100;

export interface Hardening extends Account {
  /** `passed` only when every touched function was measured and is within the gate. */
  verdict: 'passed' | 'failed' | 'not-measured';
  /** The worst function's CRAP score, if any function was measured. */
  score: number | undefined;
  /** The verdict in a few words. */
  headline: string;
  /** The details, with no heading. `showCommit` is asked late, since delivery can give a commit a new id. */
  body(showCommit?: (commit: string) => Markdown): Markdown;
}

const WHY: Partial<Record<StopReason, string>> = {
  'no-functions': 'The change touches no function in a source file.',
  'no-mutation-command': 'No tests were added, because harden.mutation names no mutation command to check them with.',
  'no-survivors': 'No mutant survives in the functions above the gate, so there is nothing for new tests to kill.',
  stalled: 'It stopped after two rounds with no drop.',
  cap: 'It stopped at harden.rounds. Ask again to go on.',
  budget: new Stopped('budget').message,
  time: new Stopped('time').message,
  cancelled: new Stopped('cancelled').message,
};

export function conclude(account: Account, gate: number): Hardening {
  const { scored = [], unmeasured = [] } = account.measurements.at(-1) ?? {};
  const score = scored[0]?.crap;
  const body: Hardening['body'] = (showCommit = (commit) => code(commit.slice(0, 7))) =>
    describe(account, gate, showCommit);
  const ended = (verdict: Hardening['verdict'], headline: string): Hardening => ({
    ...account,
    verdict,
    score,
    headline,
    body,
  });

  if (score === undefined) return ended('not-measured', 'not measured');
  if (score > gate) return ended('failed', `CRAP ${showScore(score)} is above the gate of ${gate}`);
  if (unmeasured.length > 0) return ended('not-measured', `partly not measured; the rest has CRAP ${showScore(score)}`);
  return ended('passed', `CRAP ${showScore(score)} is within the gate of ${gate}`);
}

/** Rounded up, so that a score just above the gate never reads as on it. */
export function showScore(score: number): number {
  return Math.ceil(Number((score * 10).toFixed(6))) / 10;
}

export function advise({ complexity, coverage }: Scored, gate: number): string {
  if (complexity > gate) return `Split it: at a complexity of ${complexity}, no tests bring it within ${gate}.`;
  const needed = Math.ceil(100 * (1 - Math.cbrt((gate - complexity) / complexity ** 2)));
  return `Raise its coverage from ${percent(coverage)} to ${needed}%, or simplify it.`;
}

function describe(account: Account, gate: number, showCommit: (commit: string) => Markdown): Markdown {
  const { stopReason, measurements, tries, fault } = account;
  const { scored = [], unmeasured = [] } = measurements.at(-1) ?? {};
  const path = measurements.flatMap((scores) => scores.scored.slice(0, 1).map(({ crap }) => showScore(crap)));
  const first = new Map(measurements[0]?.scored.map((found) => [keyOf(found), found]));
  const above = scored.filter(({ crap }) => crap > gate).slice(0, FUNCTIONS_LISTED);
  const titled = (title: string, content: Markdown): Markdown =>
    content.source ? blocks(md`**${title}**`, content) : content;

  return blocks(
    scored.length > 0 && `${count(scored.length, 'function')} measured, the worst first.`,
    path.length > 1 && `The score, round by round: ${path.join(' → ')}.`,
    WHY[stopReason],
    fault?.reason,
    !!fault?.output && fold('The end of its output', fence(fault.output)),
    folded(scored.slice(0, FUNCTIONS_LISTED), (some) =>
      table(
        ['Function', 'Where', 'Complexity', 'Coverage', 'CRAP'],
        some.map((found) => row(found, first.get(keyOf(found)), gate)),
      ),
    ),
    titled(
      'Still above the gate',
      folded(
        above.map((found) => stillAbove(found, tries, gate)),
        list,
      ),
    ),
    titled('Not measured', folded(unmeasured.map(notMeasured), list)),
    titled('Tests added', addedTable(tries, showCommit)),
    titled(
      'Possible bugs, as the workers saw them',
      list(
        tries.flatMap(({ target, suspectedBug }) => (suspectedBug ? md`${code(target.name)}: ${suspectedBug}` : [])),
      ),
    ),
  );
}

function row(now: Scored, before: Scored | undefined, gate: number): Content[] {
  const change = (show: (found: Scored) => string | number): string =>
    before && show(before) !== show(now) ? `${show(before)} → ${show(now)}` : String(show(now));
  const crap = change((found) => showScore(found.crap));
  const coverage = change((found) => percent(found.coverage));
  return [
    code(now.name),
    code(`${now.path}:${now.line}`),
    now.complexity,
    coverage,
    now.crap > gate ? md`**${crap}**` : crap,
  ];
}

function stillAbove(found: Scored, tries: readonly Try[], gate: number): Markdown {
  const obstacle = tries.findLast(({ target }) => keyOf(target) === keyOf(found))?.obstacle;
  return join([md`${code(found.name)}:`, advise(found, gate), obstacle], ' ');
}

function notMeasured({ path, name, line, reason }: Unmeasured): Markdown {
  return md`${name ? md`${code(name)} at ${code(`${path}:${line}`)}` : code(path)}: ${reason}.`;
}

function addedTable(tries: readonly Try[], showCommit: (commit: string) => Markdown): Markdown {
  const rows = tries.flatMap(({ target, survivors, added }) =>
    added
      ? [
          [
            code(target.name),
            join(added.files.map(code)),
            added.tests,
            survivors ? `${added.killed} of ${survivors}` : added.killed,
            showCommit(added.commit),
          ],
        ]
      : [],
  );
  return table(['For', 'Files', 'Tests', 'Survivors killed', 'Commit'], rows);
}

function percent(share: number): string {
  return `${Math.floor(Number((share * 100).toFixed(6)))}%`;
}
