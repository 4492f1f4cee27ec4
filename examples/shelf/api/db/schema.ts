export const SCHEMA = `
  PRAGMA foreign_keys = ON;

  CREATE TABLE readers (
    id            INTEGER PRIMARY KEY,
    email         TEXT NOT NULL UNIQUE,
    password_hash TEXT NOT NULL
  );

  CREATE TABLE sessions (
    token     TEXT PRIMARY KEY,
    reader_id INTEGER NOT NULL REFERENCES readers (id)
  );

  CREATE TABLE books (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    reader_id  INTEGER NOT NULL REFERENCES readers (id),
    title      TEXT NOT NULL,
    author     TEXT NOT NULL,
    pages      INTEGER NOT NULL,
    pages_read INTEGER NOT NULL DEFAULT 0,
    status     TEXT NOT NULL DEFAULT 'unread'
  );

  CREATE TABLE notes (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    book_id INTEGER NOT NULL REFERENCES books (id),
    page    INTEGER NOT NULL,
    text    TEXT NOT NULL
  );
`;
