import { type Token, tokensOf } from './diagram-tokens.ts';
import type { Place } from './passages.ts';

export interface Field {
  name: string;
  type?: string;
}

export interface Entity extends Place {
  name: string;
  fields: Field[];
  text: string;
}

export interface Diagram {
  /** All of them, or those before the fault. */
  entities: Entity[];
  /** Why Mermaid would not draw it. */
  fault?: { line: number; message: string };
}

const LONGEST_LINE = 1000;

// Patterns over the kinds of tokens: see `Token`.
const NAME = '[ndq]';
const CLASSES = '(?:Sn(?:,n)*)?';
const ATTRIBUTE = String.raw`a\??a(?:k(?:,k)*)?m?`;
const RELATIONSHIP = new RegExp(`(${NAME})${CLASSES}crc(${NAME})${CLASSES}:[nqw]`, 'dy');
const ENTITY = new RegExp(String.raw`(${NAME})(?:\[${NAME}\])?${CLASSES}(?:\{(?:${ATTRIBUTE})*\})?`, 'dy');
const OTHER = new RegExp(
  String.raw`[\n.]|Cn(?:,n)*n(?:,n)*|G${NAME}(?:\[${NAME}+\])?(?:\n|$)|Z|Yn(?:,n)*[n:#]+(?:,[n:#]+)*(?:[;\n]|$)`,
  'dy',
);

/** Reads a Mermaid ER diagram. */
export function readDiagram(file: string, source: string): Diagram {
  const lines = source.split(/\r\n?|\n/);
  const entities = new Map<string, Entity>();
  const failed = (line: number, message: string): Diagram => ({
    entities: [...entities.values()],
    fault: { line, message },
  });

  const tooLong = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (tooLong >= 0) return failed(tooLong + 1, `the line is over ${LONGEST_LINE} characters long`);
  const tokens = tokensOf(source);
  const kinds = tokens.map(({ kind }) => kind).join('');
  const start = Math.max(0, kinds.search(/[^\n]/));
  if (!tokens[start]?.text.startsWith('erDiagram') || kinds[start] !== 'E') {
    return failed(tokens[start]?.line ?? 1, 'it must start with erDiagram, with no code fence around it');
  }

  const subgraphs: Token[] = [];
  for (let at = start + 1; at < tokens.length;) {
    const token = tokens[at]!;
    const found = [RELATIONSHIP, ENTITY, OTHER].map((pattern) => matchAt(pattern, kinds, at)).find(Boolean);
    if (token.kind === 'G') subgraphs.push(token);
    if (!found || (token.kind === 'Z' && !subgraphs.pop())) return failed(...explain(tokens.slice(at)));

    const statement = tokens.slice(at, at + found[0].length);
    const fields = fieldsOf(statement);
    for (const [index] of (found.indices?.slice(1) ?? []) as [number, number][]) {
      const { text: written, line } = tokens[index]!;
      const name = written.replaceAll('"', '');
      const known = entities.get(name);
      if (known && fields.length === 0) continue;
      const text = lines.slice(line - 1, statement.at(-1)?.line).join('\n');
      entities.set(name, { name, file, line, text, fields: [...(known?.fields ?? []), ...fields] });
    }
    at += statement.length;
  }
  return subgraphs[0] ? failed(subgraphs[0].line, 'the subgraph has no end') : { entities: [...entities.values()] };
}

function matchAt(pattern: RegExp, kinds: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(kinds);
}

function fieldsOf(statement: readonly Token[]): Field[] {
  const words = statement.filter(({ kind }) => kind === 'a').map(({ text }) => text.replaceAll('`', ''));
  return words.flatMap((type, i) => (i % 2 === 0 ? [{ name: words[i + 1]!, type }] : []));
}

/** The line to mend, and how, given the tokens from the first one that fits no statement. */
function explain([first, ...rest]: readonly Token[]): [number, string] {
  const { kind, line, text } = first!;
  if (kind === 'c') return [line, 'write a relationship as A ||--o{ B : "label", with both ends and a label'];
  if (kind !== '{') return [line, `${JSON.stringify(text.trim())} is not expected here`];

  const end = rest.findIndex((token) => token.kind === '}');
  const kindsByLine = new Map<number, string>();
  for (const token of end < 0 ? rest : rest.slice(0, end)) {
    kindsByLine.set(token.line, (kindsByLine.get(token.line) ?? '') + token.kind);
  }
  const wellFormed = new RegExp(`^(?:${ATTRIBUTE})+$`);
  const [badLine] = [...kindsByLine].find(([, some]) => !wellFormed.test(some)) ?? [];
  const opensAnother = rest.slice(0, end).some((token) => token.text === '{');
  if (end < 0 || opensAnother || !badLine) return [line, 'this { is never closed'];
  return [badLine, 'write an attribute as a type, a name, then PK, FK or UK and a "comment" if it has them'];
}
