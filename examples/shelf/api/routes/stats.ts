import { Hono } from 'hono';
import type { Database } from '../db/database.ts';
import { statsOf } from '../db/stats.ts';
import type { LoggedIn } from '../requests.ts';

export function statsRoutes(db: Database) {
  return new Hono<LoggedIn>().get('/stats', (c) => c.json(statsOf(db, c.var.readerId)));
}
