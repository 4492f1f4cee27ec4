// Model-written replies that plan the lending of books. The text of the plan is in lending/.
import { readdirSync, readFileSync } from 'node:fs';
import { planningModel } from '../../../test/support/planning-model.ts';

const FOLDER = new URL('lending/', import.meta.url);

export const LENDING_ISSUE = {
  title: 'Lend a book',
  body: 'I lend books to friends and forget who has them. I would like my shelf to tell me, until a book comes back.',
};

/** The six files by name. */
const LENDING_PLAN: Record<string, string> = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER), 'utf8')]),
);

const scout = {
  reason: 'A loan is one small record tied to the books of this app. No package would hold less code than it needs.',
  findings: [
    'api/requests.ts already answers NOT_FOUND for the book of another reader.',
    'widget/now-reading.ts selects books by status and is protected, so the statuses must keep their meaning.',
    'The database in api/db/database.ts starts empty, so no data needs a transition.',
  ],
  files: ['contracts/errors.ts', 'contracts/books.ts', 'api/routes/notes.ts', 'api/db/schema.ts', 'web/screens.ts'],
};

const questions = [
  {
    question: 'Should Shelf remember a loan once the book is back?',
    level: 'scope',
    recommended: 'No. Ending a loan deletes it.',
    alternatives: ['Yes, with the day of return. That adds a history to each book, and a story to show it.'],
  },
  {
    question: 'What happens when a reader removes a book that is lent?',
    level: 'behaviour',
    recommended: 'The book and its loan both go, which suits a book that is lost or given away.',
    alternatives: ['It is refused until the loan is ended. That adds an error to an existing route.'],
  },
];

/** The reply to a planning worker. Nothing for any other. */
export const planReply = planningModel({ files: LENDING_PLAN, tag: 'books', roles: { scout, specs: { questions } } });
