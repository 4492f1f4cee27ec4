import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { Login, type Session, SignUp } from '../../contracts/accounts.ts';
import { ApiError } from '../../contracts/errors.ts';
import type { Database } from '../db/database.ts';
import { findReader, insertReader, type Reader } from '../db/readers.ts';
import { deleteSession, insertSession } from '../db/sessions.ts';
import { hashPassword, passwordMatches } from '../passwords.ts';
import { bodyOf, requireLogin } from '../requests.ts';

export function accountRoutes(db: Database, passwordCost: number) {
  function startSession({ id, email }: Reader): Session {
    const token = randomUUID();
    insertSession(db, token, id);
    return { token, email };
  }

  return new Hono()
    .post('/accounts', async (c) => {
      const { email, password } = await bodyOf(c, SignUp);
      const reader = insertReader(db, email, hashPassword(password, passwordCost));
      if (!reader) throw new ApiError('EMAIL_TAKEN', 'That email already has an account.');
      return c.json(startSession(reader), 201);
    })
    .post('/sessions', async (c) => {
      const { email, password } = await bodyOf(c, Login);
      const reader = findReader(db, email);
      if (!reader || !passwordMatches(password, reader.passwordHash)) {
        throw new ApiError('WRONG_LOGIN', 'The email or the password is wrong.');
      }
      return c.json(startSession(reader), 201);
    })
    .delete('/sessions/current', requireLogin(db), (c) => {
      deleteSession(db, c.var.token);
      return c.body(null, 204);
    });
}
