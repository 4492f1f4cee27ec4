import { describe, expect, test } from 'vitest';
import { lintSlice } from '../../src/plans/lint.ts';
import { SOUND_PLAN } from '../support/slice.ts';
import { STYLES } from './styles.ts';

const PLANS = { ...STYLES, plain: SOUND_PLAN };
const lint = (files: Record<string, string>) => lintSlice(new Map(Object.entries(files)));
const withText = (file: string, text: string) => ({ ...SOUND_PLAN, [file]: `${SOUND_PLAN[file]}\n${text}\n` });

describe('no false problem', () => {
  test.each(Object.keys(STYLES))('in the %s style', (style) => {
    expect(lint(STYLES[style])).toEqual([]);
  });

  test.each([
    '### US-#: T\n\n- Happy path: 200\n- Error path: 401\n- Endpoint: @',
    '### S#: T\nScenario: saves\nAPI: @',
    '### US-#: T\n\n- Success: it is saved\n- Failure: 401\n\n@',
    '### US-#: T\n\n- TC-1 (happy): saved\n\n@',
    '### US-#: T\n\nGiven a reader, @ returns 200.',
    '### US-#: T\n\n@\n\n### Scenarios\n\n- It is saved',
    '### US-#: T\n\n@\n\n**Acceptance criteria and scenarios**\n\n- It is saved',
    '### US-#: T\n\n@\n\nScenarios (happy and error):\n\n- It is saved',
    '- US-#: As a reader I want it.\n- Endpoint: @\n- Given a, when b, then c',
    '### US-BM-0#: T\n\n@\n\nGiven a, when b, then c',
    '### Save (US-#)\n\n@\n\nGiven a, when b, then c',
    '### #. Save\n\nAs a reader I want it.\n\n@\n\nGiven a, when b, then c',
  ])('with stories like %j', (form) => {
    const story = (route: string, i: number) => form.replace(/#(?![# ])/, String(i + 1)).replace('@', route);
    const stories = ['POST /bookmarks', 'GET /bookmarks'].map(story).join('\n\n');
    expect(lint({ ...SOUND_PLAN, 'plan.md': `# Bookmarks\n\n## Stories\n\n${stories}\n` })).toEqual([]);
  });

  test.each([
    'POST:/bookmarks, then GET → /bookmarks',
    'POST /bookmarks→GET /bookmarks',
    '<code>POST /bookmarks</code> and “GET /bookmarks”',
    '```mermaid\nsequenceDiagram\nA->>B: POST /bookmarks<br/>{url}\nA->>B: GET /bookmarks{?page}\n```',
  ])('with the flow %j', (flow) => {
    expect(lint({ ...SOUND_PLAN, 'flows.md': flow })).toEqual([]);
  });

  test.each([
    'A `BookmarkService` emits `BOOKMARK_CREATED`, up to `BOOKMARK_LIMIT`. The `InvalidUrlError` maps to `INVALID_URL`.',
    'Text is cut with an ellipsis: …',
    '```\nreturn to the list (top)\nSelect a bookmark from the list\nssr.tsx  # render function (for Bun)\n```',
    '```python\nclass Bookmark(BaseModel):\n    url: str = Field(max_length=5)\n```',
    '```ts\ntype Save = (url: string) => Promise<Bookmark>;\nconst LIMIT = 5;\n```',
    '## Backup\n\n```sql\nCREATE TABLE b_bak AS SELECT * FROM b;\n```',
  ])('with %j', (text) => {
    expect(lint(withText('backend.md', text))).toEqual([]);
  });

  test('with codes and names that are only alike', () => {
    const contract = '## Lookups\n\nA lost task gives 404 `TASK_NOT_FOUND`, and a lost tag 404 `TAG_NOT_FOUND`.';
    const files = {
      ...withText('shared.md', contract),
      'frontend.md': 'The `SubscriptionUI` shows a `Subscription`.',
      'schema.mmd': `${SOUND_PLAN['schema.mmd']}Reader ||--o{ Subscription : has\n`,
    };
    expect(lint(files)).toEqual([]);
  });

  test('with scenarios in flows.md, though a journey alone is none', () => {
    const plan = SOUND_PLAN['plan.md'].replace(/Scenarios:\n\n- Happy: Given two.*\n.*\n/, '');
    const linted = (flow: string) => lint({ ...withText('flows.md', `## US-2\n\n${flow}`), 'plan.md': plan });
    expect(linted('Given two, when Ada lists them, then she sees both.')).toEqual([]);
    expect(linted('When Ada is back, she lists them, and then reads.')).toMatchObject([{ file: 'plan.md' }]);
  });
});

/** The style, the file, the edit, part of the message, and the text of the line if that is not the edited one. */
const BREAKS: [string, string, string | RegExp, string, string, string?][] = [
  ['formal', 'backend.md', 'INVITE_ALREADY_SENT', 'INVITE_ALREADY_SEND', 'is spelt INVITE_ALREADY_SENT'],
  ['formal', 'frontend.md', 'The banner', 'On `INVITE_EXPIRD`', 'is spelt INVITE_EXPIRED'],
  ['formal', 'frontend.md', 'The banner', 'On `INVITATION_EXPIRED`', 'not in shared.md'],
  ['formal', 'shared.md', 'interface Invitation', 'interface Invitaton', 'is spelt INVITATION'],
  ['formal', 'shared.md', 'Implements US-3.', '', 'US-3 has no endpoint', '### US-3'],
  ['formal', 'plan.md', /#### Test Scenarios\n\n- Revoking.*\n.*\n/, '', 'US-3 has no scenarios', '### US-3'],
  ['terse', 'backend.md', 'coupon_expired', 'coupon_expird', 'is spelt coupon_expired'],
  ['terse', 'backend.md', 'no_coupon', 'coupon_missing', 'not in shared.md'],
  ['terse', 'backend.md', 'CartCoupon', 'CartCupon', 'is spelt CartCoupon'],
  ['terse', 'plan.md', /Happy: the total.*\n.*\n/, '', 'S2 has no scenarios', 'S2:'],
  ['terse', 'flows.md', ' -> DELETE /carts/9/coupon', '', 'is in no flow', 'DELETE'],
  ['tabular', 'backend.md', 'SlotTaken', 'SlotTakn', 'is spelt SlotTaken'],
  ['tabular', 'flows.md', '`listBookings`', 'looks', 'is in no flow', 'listBookings'],
  ['tabular', 'plan.md', /\| US-02 \| [he].*\n/g, '', 'US-02 has no scenarios', 'US-02'],
  ['gherkin', 'plan.md', /```gherkin[^]*?```/, '', 'has no scenarios', 'User Story 2'],
  ['narrative', 'frontend.md', 'EXPORT_NOT_READY', 'NOT_READY', 'not in shared.md'],
  ['narrative', 'plan.md', /.*✅.*\n.*\n/, '', 'US-2 has no scenarios', 'US-2 —'],
  ['plain', 'plan.md', 'A second save is refused', 'It gives `BOOKMARK_EXIST`', 'is spelt BOOKMARK_EXISTS'],
  ['plain', 'schema.mmd', /Bookmark/g, 'SavedLink', 'is spelt Bookmark', 'SavedLink {'],
  ['plain', 'shared.md', '## Shapes', '### Related articles\n\n`GET /similar`\n\n## Shapes', 'no flow', '/similar'],
];

test.each(BREAKS)('%s: in %s, %s as %j gives "%s"', (...[style, file, old, text, message, at = text]) => {
  const files = { ...PLANS[style], [file]: PLANS[style][file].replace(old, text) };
  const found = lint(files).map((one) => [one.message, files[one.file].split('\n')[one.line - 1]]);
  expect(found).toEqual([[expect.stringContaining(message), expect.stringContaining(at)]]);
});

test.each([
  ['TBA', 'placeholder'],
  ['Todo: later', 'placeholder'],
  ['The limit is `TBD`.', 'placeholder'],
  ['Text. <!-- TODO: more -->', 'placeholder'],
  ['## Screen\n\n- Loading:\n- Empty:', 'is empty'],
  ['## Criteria\n\n- [ ]', 'is empty'],
  ['```js\nconst total = a + b;\n```', 'implementation'],
  ['```go\nif err != nil {\n}\n```', 'implementation'],
  ['```ruby\nBookmark.create!(url: url)\n```', 'implementation'],
  ['```java\nList<Bookmark> all = repo.findAll();\n```', 'implementation'],
  ['```sql\nSELECT id\nFROM bookmarks\n```', 'implementation'],
  ['    function save(url) {\n    }', 'implementation'],
])('%j is found on its first line', (text, message) => {
  const line = SOUND_PLAN['backend.md'].split('\n').length + 1;
  expect(lint(withText('backend.md', text))).toEqual([
    { file: 'backend.md', line, message: expect.stringContaining(message) },
  ]);
});
