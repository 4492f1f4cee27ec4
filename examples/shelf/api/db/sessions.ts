import type { Database } from './database.ts';

export function insertSession(db: Database, token: string, readerId: number): void {
  db.run('INSERT INTO sessions (token, reader_id) VALUES (?, ?)', token, readerId);
}

export function findSession(db: Database, token: string): { readerId: number } | undefined {
  return db.first('SELECT reader_id AS readerId FROM sessions WHERE token = ?', token);
}

export function deleteSession(db: Database, token: string): void {
  db.run('DELETE FROM sessions WHERE token = ?', token);
}
