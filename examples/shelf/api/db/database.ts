import initSqlJs, { type SqlValue } from 'sql.js';
import { SCHEMA } from './schema.ts';

export interface Database {
  all<Row>(sql: string, ...values: SqlValue[]): Row[];
  first<Row>(sql: string, ...values: SqlValue[]): Row | undefined;
  run(sql: string, ...values: SqlValue[]): void;
}

/** A new SQLite database, in memory. */
export async function openDatabase(): Promise<Database> {
  const sqlite = new (await initSqlJs()).Database();
  sqlite.run(SCHEMA);

  function all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    const statement = sqlite.prepare(sql, values);
    try {
      const rows: Row[] = [];
      while (statement.step()) rows.push(statement.getAsObject() as Row);
      return rows;
    } finally {
      statement.free();
    }
  }

  return {
    all,
    first: <Row>(sql: string, ...values: SqlValue[]) => all<Row>(sql, ...values).at(0),
    run: (sql, ...values) => void all(sql, ...values),
  };
}
