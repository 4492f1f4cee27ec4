// Each screen is a function from the client to HTML. A button's value names its action in main.ts.
import { html } from 'hono/html';
import type { ShelfClient } from '../client/client.ts';
import type { Book } from '../contracts/books.ts';

export const loginScreen = () => html`
  <form>
    <label>Email <input name="email" type="email" required /></label>
    <label>Password <input name="password" type="password" required /></label>
    <button value="logIn">Log in</button>
    <button value="signUp">Sign up</button>
  </form>
`;

export async function shelfScreen(client: ShelfClient) {
  const [books, stats] = await Promise.all([client.listBooks(), client.getStats()]);
  return html`
    <p>${stats.finished} of ${stats.books} finished</p>
    ${books.length > 0 ? books.map(bookRow) : html`<p>Your shelf is empty.</p>`}
    <form>
      <label>Title <input name="title" required /></label>
      <label>Author <input name="author" required /></label>
      <label>Pages <input name="pages" type="number" required /></label>
      <button value="addBook">Add</button>
    </form>
  `;
}

const bookRow = (book: Book) => html`
  <form>
    <input name="id" type="hidden" value="${book.id}" />
    <cite>${book.title}</cite> by ${book.author}
    <label>Page <input name="pagesRead" type="number" value="${book.pagesRead}" /> of ${book.pages}</label>
    <button value="recordProgress">Save</button>
    <button value="removeBook">Remove</button>
  </form>
`;
