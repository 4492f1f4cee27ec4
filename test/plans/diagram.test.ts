// Holds our reader of ER diagrams to Mermaid itself.
import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { beforeAll, expect, test } from 'vitest';
import { readDiagram } from '../../src/plans/slice/diagram.ts';

let mermaid;
beforeAll(async () => {
  const { window } = new JSDOM();
  Object.assign(globalThis, { window, document: window.document });
  mermaid = (await import('mermaid')).default;
  mermaid.initialize({ startOnLoad: false });
});

const summary = (entities: [string, string[]][]) => entities.map(([name, fields]) => [name, fields.toSorted()]);

async function byMermaid(text: string) {
  const diagram = await mermaid.mermaidAPI.getDiagramFromText(await cleaned(text)).catch(() => undefined);
  if (diagram?.type !== 'er') return 'refused';
  return summary(
    [...diagram.db.getEntities()].map(([name, { attributes }]) => [
      name,
      attributes.map((a) => `${a.type.replace(/\?$/, '')} ${a.name}`),
    ]),
  );
}

/** `parse` gives the verdict on the text as written. The look at its entities needs comments and settings taken out. */
async function cleaned(text: string) {
  if (!(await mermaid.parse(text, { suppressErrors: true }))) return '';
  return text
    .replace(/\r/g, '')
    .replace(/^---\n[^]*?\n---\n/, '')
    .replace(/^\s*%%.+/gm, '')
    .trimStart();
}

function byUs(text: string) {
  const { entities, fault } = readDiagram('schema.mmd', text);
  return fault
    ? 'refused'
    : summary(entities.map(({ name, fields }) => [name, fields.map((f) => `${f.type} ${f.name}`)]));
}

const STATEMENTS = [
  'A ||--o{ B : has',
  'A }|..|{ LINE-ITEM : "is made of"',
  'A|o--o|B:""',
  'A one to zero or more B : owns',
  'A 1 optionally to 1+ "Two words" : x',
  'A many(0) to only one Café : x',
  'A { string id PK "the key" }',
  'A {\n varchar(20) name UK, FK\n decimal(10,2) price\n string[] tags\n string? note\n}',
  'A { List~int~ ids\n string `full name` }',
  'p[Person] { int age }',
  'a["An alias"]:::big { }',
  'A:::big ||--|| B:::big,small : x',
  'direction LR',
  '%% a comment',
  'accTitle: Orders',
  'style A fill:#f9f,stroke-width:4px',
  'classDef big font-size:20px',
  'class A,B big',
  'subgraph Sales\n A\n end',
  'Lonely',
];

const FAULTS: [string, number][] = [
  ['A ||--o{ B', 2],
  ['A --> B : has', 2],
  ['A ||-o{ B : has', 2],
  ['A ||--o{ : has', 2],
  ['A ||--o{ B : belongs to', 2],
  ['A ||--o{ B : has %% why', 2],
  ['A {\n string id\n name\n int age PK\n}', 4],
  ['A {\n id: string\n}', 3],
  ['A {\n string id PK FK\n}', 3],
  ['A {\n string id\nB {\n int n\n}', 2],
  ['A\nB {\n string id', 3],
  ['A { string id }\n}', 3],
  ['Class ||--o{ B : has', 2],
  ['subgraph Sales\n A', 2],
];

test.each(STATEMENTS)('both read %j', async (statement) => {
  const text = `erDiagram\n  ${statement}\n`;
  expect(byUs(text)).not.toBe('refused');
  expect(byUs(text)).toEqual(await byMermaid(text));
});

test.each(FAULTS)('both refuse %j, and the line is %i', async (statement, line) => {
  const text = `erDiagram\n${statement}\n`;
  expect(await byMermaid(text)).toBe('refused');
  expect(readDiagram('schema.mmd', text).fault?.line).toBe(line);
});

test.each([
  '\uFEFFerDiagram\r\n  A ||--o{ B : has\r\n',
  '---\ntitle: Shop\n---\nerDiagram\n  A',
  '%%{init: {"theme": "dark"}}%%\n%% note\n\nerDiagram\n  A',
  '```mermaid\nerDiagram\n  A\n```',
  'erdiagram\n  A',
  '',
])('both agree on the opening of %j', async (text) => {
  expect(byUs(text)).toEqual(await byMermaid(text));
});

test('both agree on diagrams with random damage', async () => {
  const junk = fc.constantFrom(
    '',
    '',
    ' ',
    '\n',
    '{',
    '}',
    '"',
    ':',
    '|',
    'o',
    '-',
    '.',
    ',',
    '[',
    ']',
    '(',
    '1',
    ' PK',
    ' to ',
    ' end ',
    '?',
    '*',
    '%',
    'é',
    '/',
  );
  const damage = fc.array(fc.tuple(fc.nat(400), fc.nat(2), junk), { maxLength: 2 });
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...STATEMENTS), { minLength: 1, maxLength: 3 }),
    damage,
    async (statements, cuts) => {
      const body = cuts.reduce(
        (text, [at, length, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + length),
        statements.join('\n'),
      );
      const text = `erDiagram\n${body}\n`;
      expect(byUs(text), text).toEqual(await byMermaid(text));
    },
  );
  await fc.assert(property, { seed: 4, numRuns: Number(process.env.DIAGRAM_RUNS ?? 500) });
});
