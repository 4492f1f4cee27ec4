import * as z from 'zod';
import { type Login, Session, type SignUp } from '../contracts/accounts.ts';
import { Book, type BookFilter, type NewBook } from '../contracts/books.ts';
import { ApiError, ErrorBody } from '../contracts/errors.ts';
import { type NewNote, Note } from '../contracts/notes.ts';
import { Stats } from '../contracts/stats.ts';

const Nothing = z.undefined();

/** One method a route. Every answer is checked against its contract, and every refusal is an `ApiError`. */
export class ShelfClient {
  constructor(
    private readonly origin: string,
    public token?: string,
  ) {}

  async signUp(account: SignUp): Promise<Session> {
    return this.#keep(await this.#send('POST', '/accounts', Session, account));
  }

  async logIn(login: Login): Promise<Session> {
    return this.#keep(await this.#send('POST', '/sessions', Session, login));
  }

  async logOut(): Promise<void> {
    await this.#send('DELETE', '/sessions/current', Nothing);
    this.token = undefined;
  }

  listBooks(filter: BookFilter = {}): Promise<Book[]> {
    return this.#send('GET', `/books?${queryOf(filter)}`, z.array(Book));
  }

  addBook(book: NewBook): Promise<Book> {
    return this.#send('POST', '/books', Book, book);
  }

  getBook(id: number): Promise<Book> {
    return this.#send('GET', `/books/${id}`, Book);
  }

  recordProgress(id: number, pagesRead: number): Promise<Book> {
    return this.#send('PUT', `/books/${id}/progress`, Book, { pagesRead });
  }

  removeBook(id: number): Promise<void> {
    return this.#send('DELETE', `/books/${id}`, Nothing);
  }

  listNotes(bookId: number): Promise<Note[]> {
    return this.#send('GET', `/books/${bookId}/notes`, z.array(Note));
  }

  addNote(bookId: number, note: NewNote): Promise<Note> {
    return this.#send('POST', `/books/${bookId}/notes`, Note, note);
  }

  getStats(): Promise<Stats> {
    return this.#send('GET', '/stats', Stats);
  }

  #keep(session: Session): Session {
    this.token = session.token;
    return session;
  }

  async #send<Answer>(method: string, path: string, contract: z.ZodType<Answer>, body?: object): Promise<Answer> {
    const response = await fetch(`${this.origin}/api${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...(this.token && { authorization: `Bearer ${this.token}` }) },
      body: body && JSON.stringify(body),
    });
    const answer: unknown = response.status === 204 ? undefined : await response.json();
    if (response.ok) return contract.parse(answer);
    const { code, message } = ErrorBody.parse(answer);
    throw new ApiError(code, message);
  }
}

function queryOf(values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) => (value ? [`${name}=${encodeURI(value)}`] : []))
    .join('&');
}
