import { ShelfClient } from '../client/client.ts';
import { loginScreen, shelfScreen } from './screens.ts';

const client = new ShelfClient(location.origin);
const main = document.querySelector('main')!;
const alert = document.querySelector('[role=alert]')!;

const actions: Record<string, (fields: Record<string, string>) => Promise<unknown>> = {
  logIn: ({ email, password }) => client.logIn({ email, password }),
  signUp: ({ email, password }) => client.signUp({ email, password }),
  addBook: ({ title, author, pages }) => client.addBook({ title, author, pages: Number(pages) }),
  recordProgress: ({ id, pagesRead }) => client.recordProgress(Number(id), Number(pagesRead)),
  removeBook: ({ id }) => client.removeBook(Number(id)),
};

async function draw(): Promise<void> {
  main.innerHTML = await (client.token ? shelfScreen(client) : loginScreen());
}

main.addEventListener('submit', async (event) => {
  event.preventDefault();
  const fields = Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>;
  try {
    await actions[(event.submitter as HTMLButtonElement).value](fields);
    alert.textContent = '';
    await draw();
  } catch (error) {
    alert.textContent = (error as Error).message;
  }
});

await draw();
