import { describe, expect, test } from 'vitest';
import { DUNE, PASSWORD, useServer } from './server.ts';

const { visitor, newReader } = useServer();

describe('signing up', () => {
  test('starts with an empty shelf', async () => {
    const reader = await newReader();
    expect(await reader.listBooks()).toEqual([]);
  });

  test('refuses a short password', async () => {
    const signUp = visitor().signUp({ email: 'ada@example.com', password: 'short' });
    await expect(signUp).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  });

  test('refuses an email that is taken, in any letter case', async () => {
    await newReader('bea@example.com');
    const signUp = visitor().signUp({ email: 'Bea@Example.com', password: PASSWORD });
    await expect(signUp).rejects.toMatchObject({ code: 'EMAIL_TAKEN' });
  });
});

describe('logging in', () => {
  test('finds the shelf again', async () => {
    await (await newReader('cy@example.com')).addBook(DUNE);
    const phone = visitor();
    await phone.logIn({ email: 'cy@example.com', password: PASSWORD });
    expect(await phone.listBooks()).toMatchObject([DUNE]);
  });

  test('accepts an email that a phone has capitalized', async () => {
    await newReader('di@example.com');
    const session = await visitor().logIn({ email: 'Di@example.com', password: PASSWORD });
    expect(session.email).toBe('di@example.com');
  });

  test('refuses a wrong password', async () => {
    await newReader('ed@example.com');
    const logIn = visitor().logIn({ email: 'ed@example.com', password: 'a wild guess' });
    await expect(logIn).rejects.toMatchObject({ code: 'WRONG_LOGIN' });
  });

  test('is needed to see a shelf', async () => {
    await expect(visitor().listBooks()).rejects.toMatchObject({ code: 'NOT_LOGGED_IN' });
  });

  test('ends with logging out', async () => {
    const reader = await newReader();
    const copy = visitor(reader.token);
    await reader.logOut();
    await expect(copy.listBooks()).rejects.toMatchObject({ code: 'NOT_LOGGED_IN' });
  });
});
