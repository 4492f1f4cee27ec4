import { type Context, Hono } from 'hono';
import { ApiError, ERROR_STATUS } from '../contracts/errors.ts';
import { openDatabase } from './db/database.ts';
import { requireLogin } from './requests.ts';
import { accountRoutes } from './routes/accounts.ts';
import { bookRoutes } from './routes/books.ts';
import { noteRoutes } from './routes/notes.ts';
import { statsRoutes } from './routes/stats.ts';

/** The whole API, on a new database. `passwordCost` is scrypt's. */
export async function createApp({ passwordCost = 2 ** 14 } = {}) {
  const db = await openDatabase();
  const app = new Hono().basePath('/api');

  app.route('/', accountRoutes(db, passwordCost));
  app.use(requireLogin(db));
  app.route('/', bookRoutes(db));
  app.route('/', noteRoutes(db));
  app.route('/', statsRoutes(db));

  app.notFound((c) => refuse(c, new ApiError('NOT_FOUND', 'There is no such route.')));
  app.onError((error, c) => {
    if (error instanceof ApiError) return refuse(c, error);
    console.error(error);
    return refuse(c, new ApiError('INTERNAL', 'Something went wrong on our side.'));
  });
  return app;
}

function refuse(c: Context, { code, message }: ApiError): Response {
  return c.json({ code, message }, ERROR_STATUS[code]);
}
