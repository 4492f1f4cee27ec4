// Model-written replies that build the sample app's plan for lending, from its work graph to its summary.
import { planReply } from '../../examples/demo/recording/plan.ts';
import { scriptedAuditor } from './auditor.ts';
import { BUILT, isAuthor, isCritic, nodeOf } from './building.ts';
import { edit, GENUINE, isReviewer, write } from './fixing.ts';
import { call, submit, type Turn } from './model.ts';

const [LEND, LIST, END] = ['POST /api/books/:id/loan', 'GET /api/loans', 'DELETE /api/books/:id/loan'];

/** Each test: its node, route and kind, and its body. */
const TESTS = [
  ['lend', LEND, 'good', "expect(await lend(ada, ' Grace ')).toMatchObject({ title: 'Dune', borrower: 'Grace' });"],
  ['lend', LEND, 'bad', "expect(await lend(ada, ' ')).toMatchObject({ code: 'INVALID_INPUT' });"],
  ['lend', LEND, 'no-login', "expect(await lend(visitor(), 'Grace')).toMatchObject({ code: 'NOT_LOGGED_IN' });"],
  ['lend', LEND, 'other-user', "expect((await lend(bea, 'Grace')).message).toContain('no such book');"],
  ['lend', LEND, 'twice', "expect(await lend(ada, 'Linus')).toMatchObject({ code: 'ALREADY_LENT' });"],
  ['lend', LIST, 'good', "expect(await list(ada)).toMatchObject([{ borrower: 'Grace' }]);"],
  ['lend', LIST, 'no-login', "expect(await list(visitor())).toMatchObject({ code: 'NOT_LOGGED_IN' });"],
  ['lend', LIST, 'other-user', 'expect(await list(bea)).toEqual([]);'],
  ['return', END, 'no-login', "expect(await end(visitor())).toMatchObject({ code: 'NOT_LOGGED_IN' });"],
  ['return', END, 'other-user', "expect((await end(bea)).message).toContain('no such book');"],
  ['return', END, 'good', 'await end(ada); expect(await list(ada)).toEqual([]);'],
  ['return', END, 'twice', "expect(await end(ada)).toMatchObject({ code: 'NOT_LENT' });"],
];

const SUITE = `import { beforeAll, expect, test } from 'vitest';
import { DUNE, useServer } from './server.ts';

const { newReader, visitor } = useServer();
let ada: any, bea: any, id: number;
beforeAll(async () => {
  [ada, bea] = [await newReader(), await newReader()];
  ({ id } = await ada.addBook(DUNE));
});
const lend = (who: any, borrower: string) => who.lendBook(id, { borrower }).catch((error: Error) => error);
const list = (who: any) => who.listLoans().catch((error: Error) => error);
const end = (who: any) => who.endLoan(id).catch((error: Error) => error);

${TESTS.map(([, route, kind, body]) => `test('${route} ${kind}', async () => { ${body} });`).join('\n')}
`;

const ROUTES = `import { Hono } from 'hono';
import { ApiError } from '../../contracts/errors.ts';
import { type Loan, NewLoan } from '../../contracts/loans.ts';
import type { Database } from '../db/database.ts';
import { bodyOf, type LoggedIn, ownBook } from '../requests.ts';

const LOANS = 'SELECT book_id AS bookId, title, borrower, lent_on AS lentOn FROM loans JOIN books ON books.id = book_id';

export function loanRoutes(db: Database) {
  const loanOf = (bookId: number) => db.first<Loan>(LOANS + ' WHERE book_id = ?', bookId);
  return new Hono<LoggedIn>()
    .get('/loans', (c) => c.json(db.all(LOANS + ' WHERE reader_id = ? ORDER BY loans.id', c.var.readerId)))
    .post('/books/:id/loan', async (c) => {
      const { borrower } = await bodyOf(c, NewLoan);
      const { id } = ownBook(db, c);
      if (loanOf(id)) throw new ApiError('ALREADY_LENT', 'That book is lent already.');
      db.run("INSERT INTO loans (book_id, borrower, lent_on) VALUES (?, ?, date('now'))", id, borrower);
      return c.json(loanOf(id), 201);
    });
}
`;

const CONTRACT = `import * as z from 'zod';

export const NewLoan = z.object({ borrower: z.string().trim().min(1).max(100) });
export const Loan = NewLoan.extend({ bookId: z.int(), title: z.string(), lentOn: z.string() });
export type Loan = z.infer<typeof Loan>;
`;

const LOANS_TABLE = `CREATE TABLE loans (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    book_id  INTEGER NOT NULL UNIQUE REFERENCES books (id) ON DELETE CASCADE,
    borrower TEXT NOT NULL,
    lent_on  TEXT NOT NULL
  );\n\n  `;

const END_ROUTE = `.delete('/books/:id/loan', (c) => {
      const { id } = ownBook(db, c);
      if (!loanOf(id)) throw new ApiError('NOT_LENT', 'That book is at home.');
      db.run('DELETE FROM loans WHERE book_id = ?', id);
      return c.body(null, 204);
    })\n    `;

const before = (path: string, anchor: string, text: string) => edit(anchor, text + anchor, path);
const method = (text: string) => before('client/client.ts', 'getStats()', `${text}\n\n  `);

const EDITS = {
  lend: [
    write('contracts/loans.ts', CONTRACT),
    write('api/routes/loans.ts', ROUTES),
    before('contracts/errors.ts', 'PAST_LAST_PAGE', 'ALREADY_LENT: 409,\n  '),
    before('api/db/schema.ts', 'CREATE TABLE notes', LOANS_TABLE),
    before('api/app.ts', 'import { noteRoutes', "import { loanRoutes } from './routes/loans.ts';\n"),
    before('api/app.ts', "app.route('/', noteRoutes", "app.route('/', loanRoutes(db));\n  "),
    before('client/client.ts', 'import { Stats', "import { Loan } from '../contracts/loans.ts';\n"),
    method("lendBook(id: number, loan: object) { return this.#send('POST', `/books/${id}/loan`, Loan, loan); }"),
    method("listLoans() { return this.#send('GET', '/loans', z.array(Loan)); }"),
  ],
  return: [
    before('contracts/errors.ts', 'PAST_LAST_PAGE', 'NOT_LENT: 409,\n  '),
    before('api/routes/loans.ts', ".get('/loans'", END_ROUTE),
    method("endLoan(id: number) { return this.#send('DELETE', `/books/${id}/loan`, Nothing); }"),
  ],
  readme: [before('README.md', '# Shelf', 'Readers can lend a book and get it back.\n\n')],
};

const node = (id: 'lend' | 'return', title: string, stories: string, depends_on: string[]) => ({
  ...{ id, title, depends_on, context: `It serves ${stories}.`, contract_excerpt: '', acceptance_criteria: [title] },
  ...{ rationale: 'It is one behaviour.', done_when: 'Its tests pass.', validate_cmds: ['npm run typecheck'] },
  writes: [...new Set(EDITS[id].map(({ input }) => input.path))],
});

const proof = { file: 'api/routes/loans.ts', line: 9, quote: 'export function loanRoutes' };
const auditor = scriptedAuditor({ proof });

export async function lendingReply(turn: Turn) {
  const planned = await planReply(turn);
  if (planned) return planned;
  if (turn.answerFields.includes('nodes')) {
    const nodes = [node('lend', 'Lend a book', 'US-1 and US-2', []), node('return', 'End a loan', 'US-3', ['lend'])];
    return submit({ nodes, changes_features: true });
  }
  if (isAuthor(turn)) {
    const tests = TESTS.map(([node, route, kind]) => ({ test: `${route} ${kind}`, covers: [route], kind, node }));
    const not_applicable = [LIST, END].map((route) => ({ route, kind: 'bad', why: 'It takes no input.' }));
    const table = { outcome: 'written', reason: 'Lending.', pattern: 'test/notes.test.ts', tests, not_applicable };
    return { tools: [write('test/loans.test.ts', SUITE), call('submit', table)] };
  }
  if (isCritic(turn)) return submit({ findings: [] });
  if (nodeOf(turn)) return { tools: [...EDITS[nodeOf(turn)], BUILT] };
  if (turn.answerFields.includes('gotchas')) {
    return submit({
      stories: ['US-1', 'US-2', 'US-3'].map((id) => ({
        id,
        state: 'complete',
        summary: `Readers have ${id}.`,
        ...proof,
      })),
    });
  }
  return auditor(turn) ?? (isReviewer(turn) ? GENUINE : undefined);
}
