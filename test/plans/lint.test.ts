import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lintSlice } from '../../src/plans/lint.ts';
import { readSlice } from '../../src/plans/slice.ts';
import { SOUND_PLAN } from '../support/slice.ts';

type Files = Record<string, string | undefined>;
const mapOf = (files: Files) => new Map(Object.entries(files).filter(([, text]) => text !== undefined));
const lint = (changes: Files, base: Files = SOUND_PLAN) => lintSlice(mapOf({ ...base, ...changes }));
const adding = (file: string, text: string) => ({ [file]: `${SOUND_PLAN[file]}\n${text}\n` });
const replacing = (file: string, old: string | RegExp, text: string) => ({
  [file]: SOUND_PLAN[file].replace(old, text),
});

/** Another hand: other headings, a diagram in capitals, and a domain whose words look like faults. */
const TODO_APP = {
  'plan.md': `Todo lists
==========

**Issue:** #4

## 1. User stories

- **S1: Add a todo.** As a member I add a todo so that I remember it.
  - Given an empty list
  - When I call POST /api/lists/7/todos
  - Then I get 201

- **S2 — Finish a todo.** As a member I tick it off.
  - Happy path: the status goes from TODO to DONE
  - Error path: another member's todo gives TODO_NOT_FOUND

## 2. Out of scope

- S9: Reminders, which need S3 and \`POST /reminders\`.
`,
  'shared.md': `# Contract

| Method | Path | Story | Success | Errors |
|:--|:--|:--|:--|:--|
| POST | \`/lists/{listId}/todos\` | S1 | 201 | 422 TITLE_REQUIRED |
| PATCH | \`/todos/:id\` | S2 | 200 | 404 TODO_NOT_FOUND |

Sign-in uses the existing \`POST /sessions\`.

## Types

\`\`\`ts
export interface TodoList { id: string; name: string }
export type Todo = {
  id: string;
  status: 'TODO' | 'DONE';
};
const TodoInput = z.object({ title: z.string() });
\`\`\`
`,
  'backend.md': `# Backend

1. Protect every route. A title is at most MAX_TITLE_LENGTH long, or TITLE_REQUIRED is returned.
2. A TODO belongs to one TODO_LIST, in the table \`todo_lists\`. Todos are kept in DATABASE_URL.

## Database transition

\`\`\`sql
ALTER TABLE todos ADD COLUMN IF NOT EXISTS status text;
\`\`\`
`,
  'frontend.md': `# Screens

## Member

### List

The input's placeholder is "Add a todo...". An [Add] button saves. Mail greets \`{{name}}\`. See [your lists](lists.md).
`,
  'flows.md': `# Flows

\`\`\`mermaid
sequenceDiagram
  Member->>API: POST /lists/:id/todos
  Member->>API: PATCH /todos/42?notify=false
\`\`\`

\`\`\`mermaid
stateDiagram-v2
  [*] --> TODO
  DONE --> TODO: reopen
\`\`\`
`,
  'schema.mmd':
    'erDiagram\n  TODO_LIST ||--o{ TODO : holds\n  TODO {\n    uuid id PK\n    text status "TODO or DONE"\n  }\n',
};

const ERRORS = `\n## Errors\n\n- \`INVALID_URL\` (400)\n- \`NOT_SIGNED_IN\` (401)\n- **BOOKMARK_EXISTS**: 409, saved before\n`;
const story = (body: string) => adding('plan.md', `## More stories\n\n${body}`);
const STEPS = 'Given a, when `GET /bookmarks`, then b.';

describe('a sound plan has no problems', () => {
  test('in another hand', () => {
    expect(lint({}, TODO_APP)).toEqual([]);
    const { stories, endpoints, errorCodes } = readSlice(mapOf(TODO_APP));
    expect(stories.map(({ id, deferred }) => [id, deferred])).toEqual([
      ['S1', false],
      ['S2', false],
      ['S9', true],
    ]);
    expect(endpoints.map(({ name }) => name)).toEqual(['POST /lists/{listId}/todos', 'PATCH /todos/:id']);
    expect(errorCodes.map(({ code }) => code)).toEqual(['TITLE_REQUIRED', 'TODO_NOT_FOUND']);
  });

  test.each([
    '## Save: `POST /bookmarks`\n\nSaves.\n\n## List (GET /bookmarks/)\n\nLists.\n',
    '- `POST /bookmarks` saves, and GET /articles/:id is unaffected\n- **GET** `/bookmarks?page=2` lists\n',
    '## API\n\n1. Save one: `POST /bookmarks`\n2. List them: `GET /bookmarks`\n',
    '| Path | Verb |\n|-|-|\n| /bookmarks | post |\n| /bookmarks | get |\n',
    '| Endpoint | Does |\n|-|-|\n| `POST/GET /bookmarks` | both |\n',
    '```http\nPOST /bookmarks HTTP/1.1\n\nGET https://api.example.com/bookmarks\n```\n',
    '## Save\n\nMethod: POST\nPath: /bookmarks\n\n## List\n\n- **Method:** GET\n- **Path:** `/bookmarks`\n',
    'Clients save with `POST /bookmarks` and list with `GET /bookmarks`.\n',
    '## Endpoints\n\n`POST /bookmarks` saves.\n\nA reader lists with `GET /bookmarks`.\n\n## Dependencies\n\n- `GET /me`\n',
    '- POST /bookmarks\n- GET /bookmarks\n- GET /me, from the accounts slice\n',
  ])('with the contract %j', (contract) => {
    const changes = { 'shared.md': contract + ERRORS };
    expect(readSlice(mapOf(changes)).endpoints.map(({ name }) => name.replace(/\/$/, ''))).toEqual([
      'POST /bookmarks',
      'GET /bookmarks',
    ]);
    expect(lint(changes)).toEqual([]);
  });

  test.each([
    `### Story 3 - More\n\n${STEPS}`,
    `**US-03:** More\n\n${STEPS}`,
    '### US-3. More\n\n#### Scenarios\n\n1. A list of two gives 200 from GET /bookmarks',
    '### US-3: More\n\n`GET /bookmarks`\n\n**Scenarios**\n\n- Two saved → both listed',
    '### US-3: More\n\n```gherkin\nScenario: two\n  When I GET /bookmarks\n  Then I see two\n```',
    '### US-3: More\n\nGET /bookmarks\n\n| Given | When | Then |\n|-|-|-|\n| two | listed | both |',
    '### US-3: More\n\nGET /bookmarks\n\n- Happy: both are listed\n- Error: no session gives 401',
    '### US-3: More\n\nText.\n\n## Test scenarios\n\n| Story | Call | Expected |\n|-|-|-|\n| US-3 | GET /bookmarks | 200 |',
    '### US-3: More\n\nEndpoint: none, because the browser sorts the list.\n\nGiven a, then b.',
    '### US-3: More (deferred)\n\nLater.',
    '### US-3: More\n\nGET /bookmarks\n\n#### S1: two\n\nGiven a\nThen b',
  ])('with the story %j', (text) => {
    expect(readSlice(mapOf(story(text))).stories).toHaveLength(3);
    expect(lint(story(text))).toEqual([]);
  });

  test("with deepen's commentary", () => {
    const record =
      '## Decision Record\n\n<!-- slicewright:decision-record -->\n### US-7: TODO\n<!-- /slicewright:decision-record -->';
    expect(lint(adding('plan.md', record))).toEqual([]);
  });
});

/** The changes, the text of the line to report, and part of the message. */
const FAULTS: [Files, string, string][] = [
  [{ 'flows.md': undefined }, '', 'flows.md is missing'],
  [{ 'shared.md': undefined }, '', 'shared.md is missing'],
  [{ 'frontend.md': '# Screens\n' }, '# Screens', 'is empty'],
  [{ 'backend.md': 'x'.repeat(250_001) }, 'xx', 'over the limit'],
  [
    { 'shared.md': Array.from({ length: 501 }, (_, i) => `- GET /a${i}`).join('\n') },
    '/a500',
    'limit of 500 endpoints',
  ],
  [adding('backend.md', '## Limits\n\n<!-- later -->\n\n## More\n\nText.'), '## Limits', 'is empty'],
  [adding('backend.md', '## Limits\n\n| A | B |\n|-|-|'), '## Limits', 'is empty'],
  ...[
    'TODO: decide',
    'The limit is TBD.',
    '- ...',
    'As a [role], I save.',
    '{{limit}}',
    '<describe the limits>',
    'Lorem ipsum dolor',
    '[Describe the rule]',
    'Rate limit: TODO',
  ].map((text): [Files, string, string] => [adding('backend.md', text), text, 'placeholder']),
  [replacing('schema.mmd', '||--o{', '-->'), '-->', 'does not parse'],
  [{ 'schema.mmd': 'erDiagram\n' }, 'erDiagram', 'is empty'],
  [
    story('### US-3: More\n\nAs a reader I use `GET /bookmarks`.\n\nAcceptance criteria:\n\n- It is sorted.'),
    'US-3',
    'no scenarios',
  ],
  [replacing('plan.md', /- Happy: Given two.*\n.*\n/, ''), 'US-2', 'no scenarios'],
  [story('### US-3: More\n\nGiven a, when b, then c.'), 'US-3', 'no endpoint'],
  [replacing('plan.md', 'GET /bookmarks', 'GET /saved'), 'US-2', 'does not define GET /saved'],
  [replacing('flows.md', 'GET /bookmarks', 'GET /bookmarks/:id'), '### GET', 'GET /bookmarks is in no flow'],
  [adding('shared.md', '## More\n\n- `DELETE /bookmarks/{id}` removes one'), 'DELETE', 'in no flow'],
  ...['BOOKMARK_EXIST', 'bookmark_exists', 'BookmarkExists', 'BOOKMARK-EXISTS', 'BOOKMARK_ALREADY_SAVED'].map(
    (code): [Files, string, string] => [replacing('backend.md', 'BOOKMARK_EXISTS', code), code, code],
  ),
  [replacing('plan.md', '401 `NOT_SIGNED_IN`', '401 `NO_SESSION`'), 'NO_SESSION', 'not in shared.md'],
  [replacing('shared.md', '400 `INVALID_URL`', '400 `INVALID_URI`'), 'INVALID_URI', 'is spelt INVALID_URL'],
  ...['`Bookmrak`', 'BookMark', '`Book_Mark`', 'Bookmerk'].map((name): [Files, string, string] => [
    replacing('backend.md', '`Bookmark`', name),
    name,
    'is spelt Bookmark',
  ]),
  [replacing('schema.mmd', 'o{ Bookmark', 'o{ Bookmarks'), 'Bookmarks', 'is spelt Bookmark'],
  [replacing('schema.mmd', /Bookmark/g, 'Bookmrk'), 'Bookmrk {', 'is spelt Bookmark'],
  [adding('shared.md', '## Entities\n\n- `Favourite`: a saved article'), 'Favourite', 'not in schema.mmd'],
  ...[
    '```ts\nexport async function save(url) {\n}\n```',
    '```js\napp.post("/bookmarks", async (req, res) => {\n});\n```',
    '```python\ndef save(url):\n    pass\n```',
    '```\nconst row = await db.insert(url);\n```',
    '```sql\nSELECT * FROM bookmarks\n```',
  ].map((block): [Files, string, string] => [adding('backend.md', block), '```', 'implementation code']),
];

test.each(FAULTS.map(([changes, at, message]) => ({ changes, at, message })))(
  'finds "$message" at $at',
  ({ changes, at, message }) => {
    for (const style of [(text) => text, (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`]) {
      const files = Object.fromEntries(
        Object.entries({ ...SOUND_PLAN, ...changes }).map(([name, text]) => [name, text && style(text)]),
      );
      const problems = lint(files);
      expect(problems).toEqual([
        { file: expect.any(String), line: expect.any(Number), message: expect.stringContaining(message) },
      ]);
      expect((files[problems[0].file] ?? '').split('\n')[problems[0].line - 1]).toContain(at);
    }
  },
);

test('any mix of lines gives problems that point at real lines', () => {
  const lines = [...Object.values(SOUND_PLAN), ...Object.values(TODO_APP)].flatMap((text) => text.split('\n'));
  const text = fc.array(fc.constantFrom(...lines), { maxLength: 15 }).map((some) => some.join('\n'));
  const plans = fc.record(Object.fromEntries(Object.keys(SOUND_PLAN).map((name) => [name, text])));
  const property = fc.property(plans, (files) =>
    lint(files).every(({ file, line }) => line >= 1 && line <= files[file].split('\n').length),
  );
  fc.assert(property, { seed: 4, numRuns: 60 });
});
