// A small six-file plan that lints clean: two stories, two endpoints, three error codes, two entities and five rules.

export const SOUND_PLAN: Record<string, string> = {
  'plan.md': `# Bookmarks

## Value

Readers lose the articles that they mean to come back to. A bookmark keeps one within reach.

## Gate

- **Primary actor:** a signed-in reader
- **Visible outcome:** a saved article shows in the reader's list
- **Minimum winning slice:** save an article, and list what is saved
- **Non-goals:** folders and sharing
- **Debt avoided:** no copy of the article is stored

## Stories

### US-1: Save an article

As a reader, I want to save an article, so that I can find it again.

Endpoint: \`POST /bookmarks\`

Acceptance criteria:

- A reader can save each address once.

Scenarios:

- Happy: Given no bookmarks, when Ada saves \`https://example.com/a\`, then she gets 201 and the bookmark.
- Error: Given that bookmark, when Ada saves it again, then she gets 409 \`BOOKMARK_EXISTS\`.

### US-2: List my bookmarks

As a reader, I want to see what I saved, so that I can pick what to read.

Endpoint: \`GET /bookmarks\`

Acceptance criteria:

- The newest bookmark comes first.

Scenarios:

- Happy: Given two bookmarks, when Ada lists them, then she gets 200 and both, newest first.
- Error: Given no session, when someone lists bookmarks, then they get 401 \`NOT_SIGNED_IN\`.

## Decisions

| Decision | Rejected | Why |
| --- | --- | --- |
| A second save is refused | Saving silently again | The reader learns that the article is already there |

## Out of scope

- Removing a bookmark.
`,
  'shared.md': `# Bookmarks: contract

## Endpoints

### POST /bookmarks

- Request: \`{ "url": "https://example.com/a" }\`
- Response: 201 \`Bookmark\`
- Errors: 400 \`INVALID_URL\`, 401 \`NOT_SIGNED_IN\`, 409 \`BOOKMARK_EXISTS\`

### GET /bookmarks

- Response: 200 \`Bookmark[]\`
- Errors: 401 \`NOT_SIGNED_IN\`

## Shapes

### Bookmark

| Field | Type | Meaning |
| --- | --- | --- |
| \`id\` | string | Given by the server |
| \`url\` | string | The article's address |
| \`createdAt\` | datetime | When it was saved |

## Error codes

| Code | Status | When |
| --- | --- | --- |
| \`INVALID_URL\` | 400 | The address is not http or https |
| \`NOT_SIGNED_IN\` | 401 | There is no session |
| \`BOOKMARK_EXISTS\` | 409 | The reader has saved this address before |
`,
  'backend.md': `# Bookmarks: backend

## Rules

- BR-1: An address that is not http or https is refused with \`INVALID_URL\`.
- BR-2: A reader has at most one \`Bookmark\` for an address. A second is refused with \`BOOKMARK_EXISTS\`.
- BR-3: A list is ordered by \`createdAt\`, newest first.

## Permissions

- BR-4: A reader sees only their own bookmarks.

## Edge cases

- BR-5: Of two saves of one address at the same moment, exactly one succeeds.
`,
  'frontend.md': `# Bookmarks: frontend

The project is API-only, so this slice has no screens.
`,
  'flows.md': `# Bookmarks: flows

## Save and come back

1. The reader saves an article with \`POST /bookmarks\`.
2. Later, \`GET /bookmarks\` shows it at the top.

## State changes

A bookmark is created once and never changes.
`,
  'schema.mmd': `erDiagram
    Reader ||--o{ Bookmark : saves
    Reader {
        string id PK
    }
    Bookmark {
        string id PK
        string readerId FK
        string url
        datetime createdAt
    }
`,
};

/** The plan as files of the plans branch, as in `planIn('draft/bookmarks')`. `changes` replace whole files. */
export function planIn(folder: string, changes: Record<string, string> = {}) {
  const files = Object.entries({ ...SOUND_PLAN, ...changes });
  return Object.fromEntries(files.map(([name, text]) => [`${folder}/${name}`, text]));
}
