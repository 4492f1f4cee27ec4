import { randomUUID } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { beforeAll } from 'vitest';
import { createApp } from '../api/app.ts';
import { ShelfClient } from '../client/client.ts';

export const PASSWORD = 'correct horse battery';
export const DUNE = { title: 'Dune', author: 'Frank Herbert', pages: 412 };
export const EMMA = { title: 'Emma', author: 'Jane Austen', pages: 474 };

/** Runs the real API on loopback for the tests of one file. */
export function useServer() {
  let origin: string;

  beforeAll(async () => {
    const app = await createApp({ passwordCost: 16 });
    const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
    await new Promise((listening) => server.once('listening', listening));
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return () => void server.close();
  });

  /** A client that has not logged in. */
  const visitor = (token?: string) => new ShelfClient(origin, token);

  /** A client that has just signed up, and so has an empty shelf. */
  async function newReader(email = `${randomUUID()}@example.com`) {
    const client = visitor();
    await client.signUp({ email, password: PASSWORD });
    return client;
  }

  return { visitor, newReader };
}
