import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { describe, expect, test, vi } from 'vitest';
import { graphFaults, readWorkGraph, setNodeFields } from '../../src/plans/work-graph.ts';
import { nodeOf, riskGateOf } from '../../src/plans/work-graph-node.ts';
import { mayOverlap, waves } from '../../src/plans/work-graph-waves.ts';
import { drawGraph, writeWorkGraph } from '../../src/plans/work-graph-write.ts';
import { matcher } from '../../src/repo/paths.ts';

const BULLETS = `# Work graph

## Overview

- status: released

### N1: Save a bookmark

- **Depends on:** none
- **writes**: src/**/a.ts, src/{b,c}/**
- **Validate cmds:**
  - \`npm run types\` (quick)
  - node -e "f(1, 2)"
- **Risk gate:** None (read only)
- Owner: Ada
- **Status:** In progress

Some prose.

### Node list — List them

* depends_on: [N1]
* writes: \`app/[id]/**\`, \`README.md\`
* acceptance_criteria:
  * [ ] Newest first,
    always
* risk_gate: No rollback is possible
`;
const JSON_FORM = `Prose.\r\n\r\n\`\`\`json\r\n{\r\n\t"nodes": [\r\n\t\t{ "id": 1, "status" : "todo", "own": { "status": "x" } },\r\n\t\t{\r\n\t\t\t"id": "2",\r\n\t\t\t"dependsOn": [1]\r\n\t\t}\r\n\t]\r\n}\r\n\`\`\`\r\n`;

describe('reading and editing', () => {
  test('the bullet form', () => {
    expect(readWorkGraph(BULLETS)).toMatchObject([
      {
        ...{ id: 'N1', title: 'Save a bookmark', status: 'in_progress', risk_gate: null, owner: 'Ada', depends_on: [] },
        writes: ['src/**/a.ts', 'src/{b,c}/**'],
        validate_cmds: ['npm run types', 'node -e "f(1, 2)"'],
      },
      {
        ...{ id: 'list', title: 'List them', status: 'todo', risk_gate: 'No rollback is possible', depends_on: ['N1'] },
        writes: ['app/[id]/**', 'README.md'],
        acceptance_criteria: ['Newest first, always'],
      },
    ]);
    expect(setNodeFields(BULLETS, 'N1', { status: 'done' })).toBe(BULLETS.replace('In progress', 'done'));
    expect(setNodeFields(BULLETS, 'list', { status: 'done' })).toBe(`${BULLETS}* status: done\n`);
  });

  test('the JSON form', () => {
    expect(readWorkGraph(JSON_FORM)).toMatchObject([{ id: '1', own: { status: 'x' } }, { depends_on: ['1'] }]);
    expect(setNodeFields(JSON_FORM, '1', { status: 'done' })).toBe(JSON_FORM.replace('todo', 'done'));
    expect(setNodeFields(JSON_FORM, '2', { status: 'done' })).toBe(
      JSON_FORM.replace('[1]', '[1],\r\n\t\t\t"status": "done"'),
    );
  });

  test('any text that is set is read back, in both forms', () => {
    const piece = fc.constantFrom('a', ', ', '\n', '```', '"', '\\', '- status: done', '# ', '*', '😀', '\u2028');
    const text = fc.array(piece, { maxLength: 5 }).map((pieces) => `t${pieces.join('')}t`);
    fc.assert(
      fc.property(fc.constantFrom(BULLETS, JSON_FORM), fc.array(text, { maxLength: 3 }), text, (form, tests, why) => {
        const [first, second] = readWorkGraph(form);
        const fields = { acceptance_tests: tests, no_tests_reason: why };
        const twice = setNodeFields(setNodeFields(form, first.id, fields), first.id, fields);
        expect(readWorkGraph(twice)).toEqual([{ ...first, ...fields }, second]);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test.each([
    ['# Nothing here', /has no nodes/],
    ['```json\n{ "nodes": [{ "id": "a", }] }\n```', /JSON block at line 1 cannot be read/],
    ['```json\n{ "nodes": [1] }\n```', /not a list of objects/],
    ['## a\n- writes: x\n- status: dnoe', /node a has the status "dnoe"/],
  ])('%j is refused', (text, message) => expect(() => readWorkGraph(text)).toThrow(message));

  test('only a plain no lifts a risk gate', () => {
    const none = [null, undefined, false, '', 'none', 'No.', 'N/A', 'false', { required: false }];
    expect(none.map(riskGateOf)).toEqual(none.map(() => null));
    expect([true, 'No-downtime migration', { reason: 'Drops a table' }].map(riskGateOf)).not.toContain(null);
  });
});

test('cycles, unknown ids and repeated ids are faults', () => {
  const nodes = [['a', 'b'], ['b', 'c'], ['c', 'b', 'x'], ['a']].map(([id, ...depends_on]) => ({
    id,
    depends_on,
    writes: [],
  }));
  expect(graphFaults(nodes).join('\n')).toMatch(/c depends on x[^]*Two nodes have the id a[^]*cycle: b -> c -> b/);
  expect(() => waves(nodes)).toThrow(/cycle/);
});

describe('waves', () => {
  test.each([
    ['src/a/**', 'src/b/**', false],
    ['src/a', 'src/ab', false],
    ['src/*.ts', 'src/*.css', false],
    ['src/*/a.ts', 'src/x/b.ts', false],
    ['src/{a,b}.ts', 'src/c.ts', false],
    ['src/a*.ts', 'src/*b.ts', true],
    ['./src/', 'SRC/a.ts', true],
    ['**/*.ts', 'lib/a.ts', true],
    ['{src/a,lib}/**', 'lib/a.ts', true],
  ])('%s and %s may overlap: %s', (a, b, expected) => expect(mayOverlap([a], [b])).toBe(expected));

  const NAMES = ['a', 'b', 'ab', 'a.ts', '(a)'];
  const PATHS = NAMES.flatMap((x) => NAMES.flatMap((y) => NAMES.map((z) => `${x}/${y}/${z}`)));
  const segment = fc.constantFrom(
    ...NAMES,
    '*',
    '**',
    'a*',
    '*b',
    '?',
    '*.ts',
    '{a,b}',
    '{a/b,b}',
    '[ab]',
    '@(a|ab)',
    '!(a)',
  );
  const glob = fc.array(segment, { minLength: 1, maxLength: 3 }).map((segments) => segments.join('/'));
  const drawn = fc.record({
    writes: fc.array(glob, { minLength: 1, maxLength: 2 }),
    after: fc.array(fc.nat(20), { maxLength: 2 }),
  });

  test('every node comes once, after its dependencies, and shares no file with its wave', () => {
    fc.assert(
      fc.property(fc.array(drawn, { maxLength: 8 }), (some) => {
        const nodes = some.map(({ writes, after }, i) => ({
          id: `${i}`,
          writes,
          depends_on: after.filter((n) => n < i).map(String),
        }));
        const placed: string[] = [];
        for (const wave of waves(nodes.toReversed())) {
          expect(placed).toEqual(expect.arrayContaining(wave.flatMap((node) => node.depends_on)));
          const files = wave.flatMap((node) => PATHS.filter(matcher(node.writes)));
          expect(new Set(files).size).toBe(files.length);
          placed.push(...wave.map(({ id }) => id));
        }
        expect(placed.toSorted()).toEqual(nodes.map(({ id }) => id));
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

test('what is written is read back, and the real Mermaid parses its drawing', async () => {
  const nodes = [
    nodeOf({
      id: 'end',
      title: 'A "b" ] }} --> <i> %%{init} `c`',
      context: '```\n@ada',
      risk_gate: 'Money',
      writes: ['a'],
    }),
    nodeOf({ id: 'graph', title: 'Ünï; x', depends_on: ['end'], writes: ['b'] }),
  ];
  expect(readWorkGraph(writeWorkGraph('x', nodes))).toEqual(nodes);

  const { window } = new JSDOM();
  vi.stubGlobal('window', window).stubGlobal('document', window.document);
  const { default: mermaid } = await import('mermaid');
  const drawing = drawGraph(nodes).source.split('\n').slice(1, -1).join('\n');
  expect(drawing).toContain('n1 --> n2');
  expect(await mermaid.parse(drawing)).toMatchObject({ diagramType: 'flowchart-v2' });
});

test('headings that hold only a status are nodes, unless they speak of the whole slice', () => {
  const text = '## Overview\n- Status: in progress\n## schema\n- Status: done\n## api\n- Status: todo\n';
  expect(readWorkGraph(text).map(({ id, status }) => `${id} ${status}`)).toEqual(['schema done', 'api todo']);
});
