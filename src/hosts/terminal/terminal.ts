import type { WriteStream } from 'node:tty';
import { InputError } from '../../errors.ts';
import { code, md } from '../../markdown/write.ts';
import type { Repo } from '../../repo/repo.ts';
import { progressBar } from '../../report/report.ts';
import { clip, oneLine } from '../../text/cut.ts';
import { defuseLog } from '../../text/defuse.ts';
import type { Secrets } from '../../text/secrets.ts';
import { shellWord } from '../../text/shell.ts';
import type { Host, LocalFiles } from '../host.ts';
import { LocalRefs } from './refs.ts';

const CLEAR_LINE = '\r\u001b[2K';
const noLink = (): undefined => undefined;

/** Progress is one live line on a terminal, and plain lines in a pipe. `close` takes the live line away. */
export async function terminalHost(
  repo: Repo,
  local: LocalFiles,
  screen: WriteStream,
  secrets: Secrets,
): Promise<Host & { close(): void }> {
  const [branch, commit] = await Promise.all([repo.currentBranch(), repo.resolve('HEAD')]);
  if (!commit) throw new InputError('This repository has no commit yet. Commit your files first.');
  const safe = (text: string): string => defuseLog(secrets.redact(text));
  let status = '';
  const show = (line: string): void => {
    const live = clip(status, Math.max(20, (screen.columns || 80) - 1));
    screen.write(screen.isTTY ? `${CLEAR_LINE}${line}${live}` : line);
  };

  return {
    kind: 'terminal',
    local,
    start: { branch, commit },
    refs: new LocalRefs(repo),
    links: { commit: noLink, file: noLink, branch: noLink, run: noLink },
    log: (line) => show(`${safe(line)}\n`),
    progress(progress) {
      const counted = screen.isTTY
        ? progressBar(progress)
        : progress.total && `[${progress.done ?? 0}/${progress.total}]`;
      const next = safe(oneLine(`${counted || ''} ${progress.activity}`));
      if (next === status) return;
      status = next;
      show(screen.isTTY ? '' : `${status}\n`);
    },
    close() {
      status = '';
      show('');
    },
    command: (job, ...args) => ['slicewright', job, ...args.map(shellWord)].join(' '),
    notes: () => [],
    issueState: () => Promise.resolve(undefined),
    setCheckRun: () => Promise.resolve(),
    ensurePullRequest: (request) => {
      const push = code(`git push -u origin ${shellWord(request.branch)}`);
      const advice = md`The work is on the local branch ${code(request.branch)}. To open a pull request, run ${push}.`;
      return Promise.resolve({ advice });
    },
  };
}
