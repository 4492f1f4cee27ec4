// A scripted auditor, for any test that passes through the audit.
import { type Reply, submit, type Turn } from './model.ts';

export const isAuditor = (turn: Turn) => turn.answerFields.join() === 'items,findings';
export const isReAuditor = (turn: Turn) => turn.answerFields.includes('rechecks');
export const isTriage = (turn: Turn) => turn.answerFields.includes('classes');

/** The plan items and the findings that a worker was asked about. */
export const itemsOf = ({ prompt }: Turn): string[] =>
  [...(/<items>[^]*?<\/items>/.exec(prompt)?.[0] ?? '').matchAll(/^(".*?") \(/gm)].map((match) => JSON.parse(match[1]));
export const findingsOf = ({ prompt }: Turn) => [...prompt.matchAll(/^<finding id="(.*?)"/gm)].map((match) => match[1]);

interface Script {
  /** Words that really stand in the application's code. They are given as the proof of every item and fix. */
  proof: { file: string; line: number; quote: string };
  /** Answers in place of `implemented`, by item. `null` leaves an item out. */
  items?: Record<string, object | null>;
  findings?: object[];
}

/** Answers the audit's own workers, and gives nothing for any other. Every re-audit says `fixed`. */
export function scriptedAuditor({ proof, items = {}, findings = [] }: Script) {
  return (turn: Turn): Reply | undefined => {
    const implemented = itemsOf(turn).map((id) => ({ id, status: 'implemented', ...proof }));
    if (isAuditor(turn)) {
      const answered = implemented.filter(({ id }) => items[id] !== null);
      return submit({ items: answered.map((one) => ({ ...one, ...items[one.id] })), findings });
    }
    if (isReAuditor(turn)) {
      return submit({ rechecks: findingsOf(turn).map((id) => ({ id, state: 'fixed', ...proof })), items: implemented });
    }
    if (!isTriage(turn)) return undefined;
    return submit({ classes: findingsOf(turn).map((id) => ({ id, class: 'external', why: 'A person must decide.' })) });
  };
}
