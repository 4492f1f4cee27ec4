import type { Database } from './database.ts';

export interface Reader {
  id: number;
  email: string;
  passwordHash: string;
}

const COLUMNS = 'id, email, password_hash AS passwordHash';

/** Gives nothing when the email is taken. */
export function insertReader(db: Database, email: string, passwordHash: string): Reader | undefined {
  const sql = `INSERT INTO readers (email, password_hash) VALUES (?, ?) ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`;
  return db.first(sql, email, passwordHash);
}

export function findReader(db: Database, email: string): Reader | undefined {
  return db.first(`SELECT ${COLUMNS} FROM readers WHERE email = ?`, email);
}
