// Model-written replies that repair the sample app. They are found by the fixer's target, so any order works.
import { call, type Reply, submit, type Turn } from '../../../test/support/model.ts';

interface Fault {
  /** The titles of the tests that it breaks. */
  tests: string[];
  /** What the fixer reads first. */
  reads: string[];
  hypothesis: string;
  reason: string;
  /** A fault with no edit is parked. */
  edit?: { path: string; old: string; new: string };
  review?: string;
}

export const FAULTS: Fault[] = [
  {
    tests: ['refuses an email that is taken, in any letter case', 'accepts an email that a phone has capitalized'],
    reads: ['contracts/accounts.ts', 'api/routes/accounts.ts', 'api/db/readers.ts'],
    hypothesis: 'Emails are stored and compared as typed, so one address in two letter cases counts as two readers.',
    reason: 'The shared Email contract now lowers the case, for sign-up and login alike.',
    edit: {
      path: 'contracts/accounts.ts',
      old: '.trim().pipe(z.email())',
      new: '.trim().toLowerCase().pipe(z.email())',
    },
    review: 'It normalizes every email in the contract that both routes use, and names no test value.',
  },
  {
    tests: ['finds a title with an ampersand', 'finds a title with plus signs'],
    reads: ['client/client.ts', 'api/routes/books.ts', 'api/db/books.ts'],
    hypothesis: 'encodeURI leaves & and + as they are, so the server reads them as a separator and a space.',
    reason: 'The client now encodes each query value with encodeURIComponent.',
    edit: { path: 'client/client.ts', old: 'encodeURI(value)', new: 'encodeURIComponent(value)' },
    review: 'encodeURIComponent is the right encoding for any query value.',
  },
  {
    tests: ['finishes a book at the last page', 'sorts the finished from the rest', 'count a finished book'],
    reads: ['api/routes/books.ts', 'api/requests.ts'],
    hypothesis: 'A book is finished only past its last page, which requirePage refuses, so none can ever finish.',
    reason: 'A book is now finished at its last page.',
    edit: { path: 'api/routes/books.ts', old: 'pagesRead > book.pages', new: 'pagesRead === book.pages' },
    review: 'It corrects a boundary for every book. The old condition could never hold.',
  },
  {
    tests: ['go with their book', 'forget a book that was removed'],
    reads: ['api/routes/books.ts', 'api/db/books.ts', 'api/db/schema.ts'],
    hypothesis: 'Notes refer to their book with no ON DELETE rule, so removing a book with notes breaks a foreign key.',
    reason: 'Removing a book now removes its notes.',
    edit: { path: 'api/db/schema.ts', old: 'REFERENCES books (id),', new: 'REFERENCES books (id) ON DELETE CASCADE,' },
    review: 'The cascade is a general rule in the schema, and foreign keys stay on.',
  },
  {
    tests: ['stays under 100% while a page is left'],
    reads: ['widget/now-reading.ts', 'api/db/books.ts'],
    hypothesis: 'widget/now-reading.ts rounds 411 of 412 pages up to 100%. The API gives the right numbers.',
    reason: 'The fix is Math.floor in widget/now-reading.ts, which is protected. Ask the widget team to make it.',
  },
];

/** The reply to a fixer or to the reviewer of a fix. Nothing for any other worker. */
export function fixReply(turn: Turn): Reply | undefined {
  if (turn.answerFields.includes('verdict')) {
    const fault = FAULTS.find(({ edit }) => edit && turn.prompt.includes(edit.new));
    return fault && submit({ verdict: 'genuine', reason: fault.review });
  }
  const target = /^Target: (.*)$/m.exec(turn.prompt)?.[1];
  const fault = FAULTS.find(({ tests }) => tests.some((title) => target?.includes(title)));
  return fault && fixerReplies(fault)[turn.index];
}

function fixerReplies({ reads, hypothesis, reason, edit }: Fault): Reply[] {
  const read = { tools: reads.map((path) => call('read_file', { path })) };
  if (!edit) return [read, submit({ outcome: 'parked', reason, hypothesis })];
  const change = { text: hypothesis, tools: [call('edit_file', edit), call('run_tests')] };
  return [read, change, submit({ outcome: 'fixed', reason, hypothesis })];
}

/** The files to pass to `sampleRepo` for an app with no fault at all, the protected one included. */
export function repairedFiles(files: Record<string, string>): Record<string, string> {
  const widget = { path: 'widget/now-reading.ts', old: 'Math.round', new: 'Math.floor' };
  const edits = FAULTS.map((fault) => fault.edit ?? widget);
  return Object.fromEntries(edits.map((edit) => [edit.path, files[edit.path].replace(edit.old, edit.new)]));
}
