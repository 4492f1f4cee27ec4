import type { Ports } from '../ports.ts';
import { Draft } from '../repo/draft.ts';
import type { Failure as WorkerFailure, Task } from '../worker/task.ts';
import { editTools } from '../worker/tools/edit.ts';
import { readTools } from '../worker/tools/read.ts';
import type { Policy } from './referee/policy.ts';
import type { Referee } from './referee/referee.ts';
import type { Rejection, Trial } from './referee/verdict.ts';
import type { Failure } from './run.ts';
import { runTools } from './tools.ts';

export interface Assignment<Answer> {
  policy: Policy;
  /** The worker's task, given its draft of the head. The read, edit and run tools are added. */
  task(draft: Draft): Omit<Task<Answer>, 'tools' | 'signal'> | Promise<Omit<Task<Answer>, 'tools' | 'signal'>>;
  /** Whether an answer puts the draft forward. Otherwise the worker has declined, and the draft is dropped. */
  offers(answer: Answer): boolean;
  /** The commit's message. */
  message(answer: Answer, trial: Trial): string;
  /** The test that `run_tests` can run alone. */
  target?: Failure;
  /** Called when the worker is done, and its draft goes to the referee. */
  onOffer?(): void;
  /** Ends this one attempt, as `failed` with the failure `dismissed`. */
  signal?: AbortSignal;
}

type Ending<Answer> =
  | { kind: 'accepted'; answer: Answer; commit: string; trial: Trial }
  | { kind: 'rejected'; answer: Answer; rejection: Rejection }
  | { kind: 'declined'; answer: Answer }
  | { kind: 'failed'; failure: WorkerFailure; detail: string };

/** `refused` holds the edits that the worker tried and its tools did not make. */
export type Attempt<Answer> = Ending<Answer> & { refused: Rejection[] };

/** One fresh worker edits one draft of the head, and the referee commits or drops it. Several may run at once. */
export async function attempt<Answer>(
  ports: Ports,
  referee: Referee,
  assignment: Assignment<Answer>,
): Promise<Attempt<Answer>> {
  const { policy, target } = assignment;
  const signal = assignment.signal ? AbortSignal.any([ports.signal, assignment.signal]) : ports.signal;
  const draft = await Draft.open(ports.repo, referee.head.commit);
  const refused = new Map<string, Rejection>();
  const guard = async (path: string): Promise<string | undefined> => {
    const ban = await referee.ban(path, !draft.hadAtBase(path), policy);
    if (ban) refused.set(path, ban);
    return ban?.detail;
  };
  const tools = [
    ...readTools(draft, ports.scope),
    ...editTools(draft, guard),
    ...runTools(ports, referee, draft, policy, target),
  ];
  const result = await ports.workers.run({ ...(await assignment.task(draft)), tools, signal: assignment.signal });
  const ended = (ending: Ending<Answer>): Attempt<Answer> => ({ ...ending, refused: [...refused.values()] });
  if (!result.ok) return ended({ kind: 'failed', failure: result.failure, detail: result.detail });
  const { answer } = result;
  if (!assignment.offers(answer)) return ended({ kind: 'declined', answer });

  assignment.onOffer?.();
  try {
    const decision = await referee.submit(draft, policy, (trial) => assignment.message(answer, trial), signal);
    if (decision.rejection) return ended({ kind: 'rejected', answer, rejection: decision.rejection });
    return ended({ kind: 'accepted', answer, commit: decision.commit, trial: decision.trial });
  } catch (error) {
    if (ports.signal.aborted || !assignment.signal?.aborted) throw error;
    return ended({ kind: 'failed', failure: 'dismissed', detail: 'it was no longer needed' });
  }
}
