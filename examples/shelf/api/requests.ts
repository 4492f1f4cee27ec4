// What every route needs from a request: who asks, with what input, about which book.
import type { Context, MiddlewareHandler } from 'hono';
import * as z from 'zod';
import type { Book } from '../contracts/books.ts';
import { ApiError } from '../contracts/errors.ts';
import { findBook } from './db/books.ts';
import type { Database } from './db/database.ts';
import { findSession } from './db/sessions.ts';

export type LoggedIn = { Variables: { readerId: number; token: string } };

export function requireLogin(db: Database): MiddlewareHandler<LoggedIn> {
  return async (c, next) => {
    const token = c.req.header('authorization')?.match(/^Bearer (.+)$/)?.[1] ?? '';
    const session = findSession(db, token);
    if (!session) throw new ApiError('NOT_LOGGED_IN', 'Log in first.');
    c.set('readerId', session.readerId);
    c.set('token', token);
    await next();
  };
}

export function valid<Input>(contract: z.ZodType<Input>, value: unknown): Input {
  const parsed = contract.safeParse(value);
  if (!parsed.success) throw new ApiError('INVALID_INPUT', z.prettifyError(parsed.error));
  return parsed.data;
}

export async function bodyOf<Input>(c: Context, contract: z.ZodType<Input>): Promise<Input> {
  return valid(contract, await c.req.json().catch(() => undefined));
}

/** The book that `:id` names, if it is this reader's. */
export function ownBook(db: Database, c: Context<LoggedIn>): Book {
  const book = findBook(db, c.var.readerId, Number(c.req.param('id')));
  if (!book) throw new ApiError('NOT_FOUND', 'There is no such book on your shelf.');
  return book;
}

export function requirePage(book: Book, page: number): void {
  if (page > book.pages) throw new ApiError('PAST_LAST_PAGE', `${book.title} has only ${book.pages} pages.`);
}
