import { expect, test } from 'vitest';
import { findDrift } from '../../src/plans/drift.ts';
import { SOUND_PLAN } from '../support/slice.ts';
import { STYLES } from './styles.ts';

const against = (files: Record<string, string>) =>
  findDrift([
    { name: 'bookmarks', files: new Map(Object.entries(SOUND_PLAN)) },
    { name: 'other', files: new Map(Object.entries(files)) },
  ]);
const contract = (text: string) => ({ 'shared.md': text });
const diagram = (fields: string) => ({
  'schema.mmd': `erDiagram\n  BOOKMARKS {\n${fields}\n}\n  BOOKMARKS }o--|| Shelf : on\n`,
});

test.each([
  SOUND_PLAN,
  contract(
    '| Method | Path | Body | Response |\n|-|-|-|-|\n| POST | /bookmarks/ | `{ url: string }` | 201 `{ id, url, createdAt }` |',
  ),
  contract('- `POST /bookmarks` takes an address of up to 200 characters and answers 201 Created with the new record.'),
  contract(
    '### GET /bookmarks\n\nReturns 200:\n\n```json\n[{ "id": "b1", "url": "https://a.example/b", "createdAt": "2026-01-05T10:00:00Z" }]\n```',
  ),
  contract('### GET /shelves\n\nLike `POST /bookmarks`, this needs a session. Returns 200 `{ name }`.'),
  contract('### GET /shelves\n\n200\n\n## Uses\n\n- `GET /bookmarks` → `{ id }`'),
  contract('- `GET /bookmarks` (defined in the bookmarks slice) returns `{ id }`'),
  contract('## Errors\n\n- 409 `BOOKMARK_EXISTS`: a duplicate\n- `NOT_SIGNED_IN`: sign in first'),
  diagram('uuid id PK\ntimestamp created_at'),
  { 'flows.md': '1. `POST /bookmarks` gives 200' },
])('slices that agree, or only mention each other, do not drift: %#', (files) => {
  expect(against(files)).toEqual([]);
});

test.each([
  [
    contract('### POST /bookmarks\n\nReturns 200.'),
    'POST /bookmarks has status 201 in bookmarks, and status 200 in other',
  ],
  [
    contract('- `POST /bookmarks`, body `{ link }`, returns 201'),
    'the request fields url in bookmarks, and the request fields link',
  ],
  [
    contract('### GET /bookmarks\n\n**Response**\n\n```json\n{ "items": [], "total": 0 }\n```'),
    'the response fields items, total',
  ],
  [contract('### GET /bookmarks\n\n```json\n{ "items": [], "total": 0 }\n```'), 'the response fields items, total'],
  [contract('### GET /bookmarks\n\nResponse 200:\n\n| Field | Type |\n|-|-|\n| id | integer |'), 'id as integer'],
  [contract('### GET /bookmarks\n\nResponse: `Page`'), 'the response Page'],
  [contract('### GET /bookmarks\n\nErrors: 403 `NO_ACCESS`'), 'the error codes NO_ACCESS'],
  [
    contract('| Code | HTTP |\n|-|-|\n| NOT_SIGNED_IN | 403 |'),
    'NOT_SIGNED_IN has status 401 in bookmarks, and status 403',
  ],
  [contract('```ts\ninterface Bookmark {\n  id: string;\n  page: number;\n}\n```'), 'the fields id, page'],
  [diagram('int id PK'), 'Bookmark has id as string in bookmarks, and id as int'],
  [diagram('string id PK\nint page'), 'the fields page'],
])('a difference is found: %#', (files, message) => {
  expect(against(files)).toMatchObject([{ slices: ['bookmarks', 'other'], message: expect.stringContaining(message) }]);
});

test.each([
  ['## GET /u\n\nReturns id, name and email.', 'name', 'handle'],
  ['## GET /u\n\nReturns `id`, `name`.', 'name', 'handle'],
  ['| Endpoint | Response |\n|-|-|\n| GET /u | id, name |', 'name', 'handle'],
  ['## GET /u\n\nResponse: `{ tags: string[] }`', '[]', ''],
  ['## GET /u\n\nResponse: 200 `User[]`', '[]', ''],
  ['## GET /u\n\nResponse: `{ createdAt }`', 'createdAt', 'created_at'],
  ['## POST /u\n\n```json\n{ "name": "a" }\n```', 'name', 'handle'],
  ['## Entities\n\n- User: id, name', 'name', 'name, email'],
  ['## Entities\n\n| Entity | Fields |\n|-|-|\n| User | id (uuid), name |', 'uuid', 'int'],
  ['## Entities\n\n### User\n\n- `id`\n- `name`', 'name', 'handle'],
  ['## User\n\n- id: string', 'string', 'number'],
  ['## Errors\n\n### NOT_FOUND\n\nStatus: 404', '404', '410'],
  ['## Errors\n\n- `NO_USER`: 404', 'NO_USER', 'no_user'],
  ['## Failures\n\n| Name | HTTP |\n|-|-|\n| `SlotTaken` | 409 |', '409', '422'],
])('%j agrees with itself, and drifts when %j becomes %j', (text, old, other) => {
  const between = (...texts: string[]) =>
    findDrift(texts.map((one, i) => ({ name: `s${i}`, files: new Map([['shared.md', one]]) })));
  expect(between(text, text)).toEqual([]);
  expect(between(text, text.replace(old, other))).toHaveLength(1);
});

test('plans in several styles drift neither from each other nor from their copies', () => {
  const slices = [...Object.values(STYLES), ...Object.values(STYLES)].map((files, i) => ({
    name: `s${i}`,
    files: new Map(Object.entries(files)),
  }));
  expect(findDrift(slices)).toEqual([]);
});

test('a parameter is the same under any name, and both places are given', () => {
  const slice = (name: string, text: string) => ({ name, files: new Map([['shared.md', text]]) });
  const drift = findDrift([
    slice('a', '- `DELETE /users/:id` → 204'),
    slice('b', '\n- `DELETE /users/{userId}` → 200'),
  ]);
  expect(drift).toMatchObject([{ kind: 'endpoint', places: [{ line: 1 }, { file: 'shared.md', line: 2 }] }]);
});
