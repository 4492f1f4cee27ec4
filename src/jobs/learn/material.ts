// What a learning is written from.
import { InputError } from '../../errors.ts';
import { fields } from '../../repo/git.ts';
import { visibleDiff } from '../../repo/visible-diff.ts';
import { clip, clipMiddle } from '../../text/cut.ts';
import { tagged } from '../../worker/prompt.ts';
import type { JobRequest, Ports } from '../job.ts';

export interface Material {
  /** Tagged, for the prompt. */
  text: string;
  /** For finding the learnings that may cover it already. */
  query: string;
}

interface Range {
  from: string;
  to: string;
}

const LONGEST_TEXT = 30_000;
const LONGEST_DIFF = 60_000;
const LONGEST_LOG = 15_000;
const MOST_COMMITS = 50;
const MOST_PATHS = 200;
/** How the reflog records a run's commits arriving on the current branch. */
const DELIVERY = /^merge [0-9a-f]{40,}: Fast-forward/;

export async function gatherMaterial({ words, options, subject }: JobRequest, ports: Ports): Promise<Material> {
  const said = [words.join(' '), options.file]
    .filter((text) => typeof text === 'string')
    .join('\n\n')
    .trim();
  const pull = subject?.pullRequest;
  let range = pull && { from: pull.base, to: pull.head };
  if (typeof options.since === 'string') range = await rangeSince(options.since, ports);
  else if (!subject) range = await lastWork(ports);
  if (!said && !subject && !range) {
    throw new InputError('There is nothing to learn from. Commit the fix first, or say what was solved: learn "TEXT".');
  }

  const about = subject ? `${subject.title}\n\n${subject.body}` : '';
  const { log, paths, diff } = range ? await changesIn(range, ports) : { log: '', paths: [], diff: '' };
  const text = [
    tagged('request', clipMiddle(said, LONGEST_TEXT)),
    tagged(pull ? 'pull_request' : 'issue', clipMiddle(about, LONGEST_TEXT)),
    tagged('commits', clip(log, LONGEST_LOG)),
    tagged('changed_files', paths.slice(0, MOST_PATHS).join('\n')),
    tagged('diff', diff),
  ];
  const query = [said, about].join('\n').trim();
  return {
    text: text.filter(Boolean).join('\n\n'),
    query: said && !subject ? query : [query, log, ...paths].join('\n'),
  };
}

async function changesIn(range: Range, ports: Ports): Promise<{ log: string; paths: string[]; diff: string }> {
  const commits = `${range.from}..${range.to}`;
  const log = await ports.repo.git([
    'log',
    '--no-show-signature',
    '--reverse',
    `-${MOST_COMMITS}`,
    '--format=%B',
    commits,
  ]);
  return { log, ...(await visibleDiff(ports, range, LONGEST_DIFF)) };
}

async function rangeSince(revision: string, { repo, host }: Ports): Promise<Range> {
  const from = await repo.resolve(`${revision}^{commit}`);
  if (!from || from === host.start.commit || !(await repo.isAncestor(from, host.start.commit))) {
    throw new InputError(`--since ${clip(revision, 100)} is not an earlier commit of this branch. Try HEAD~3.`);
  }
  return { from, to: host.start.commit };
}

/** The commits of the last run or, when a person made the last change, that commit. Learnings do not count as work. */
async function lastWork({ repo, host, config }: Ports): Promise<Range | undefined> {
  const outsideStore = ['--', '.', `:(exclude,literal)${config.learnings.folder}`];
  const to = await repo.git(['rev-list', '-1', '--first-parent', host.start.commit, ...outsideStore]);
  if (!to) return undefined;
  const reflog = await repo.attempt(['reflog', '--no-show-signature', '-z', `-${MOST_COMMITS}`, '--format=%H %gs']);
  const moves = fields(reflog.stdout.toString());
  const delivery = moves.findIndex((move) => move.startsWith(to) && DELIVERY.test(move.slice(to.length + 1)));
  const before = delivery >= 0 ? moves[delivery + 1]?.split(' ')[0] : undefined;
  const from = before ?? (await repo.resolve(`${to}^`));
  return from ? { from, to } : undefined;
}
