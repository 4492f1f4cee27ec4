// The form of work graph that we write: a fenced JSON block `{ "nodes": [...] }`.
import { isMap, isSeq, type ParsedNode, parseDocument, type YAMLMap } from 'yaml';
import { InputError, messageOf } from '../errors.ts';
import type { Edit } from '../markdown/lines.ts';
import { nodesOf, parse, spanOf } from '../markdown/read.ts';
import { fieldName, type WrittenNode } from './work-graph-node.ts';

const HOLDS_NODES = /^\s*(?:\{[^]*"nodes"\s*:|\[\s*\{[^]*"id"\s*:)/;

/** Nothing when the text has no such block. */
export function jsonNodes(text: string): WrittenNode[] | undefined {
  const block = nodesOf(parse(text), 'code').find(({ value }) => HOLDS_NODES.test(value));
  if (!block) return undefined;
  const { start, end, line } = spanOf(block);
  const { 0: json, index } = /^[ \t]*[{[][^]*[^\s`~]/m.exec(text.slice(start, end)) ?? { 0: '', index: 0 };
  const fault = (cause: string): InputError =>
    new InputError(`The work graph's JSON block at line ${line} cannot be read: ${cause}. Mend it by hand.`);

  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch (error) {
    throw fault(messageOf(error));
  }
  // JSON is also YAML, and the YAML parser tells where each value stands.
  const root = parseDocument(json.replace(/[\t\r]/g, ' '), { uniqueKeys: false }).contents;
  const list = isMap(root) ? root.get('nodes') : root;
  if (!isSeq(list) || !list.items.every(isMap)) throw fault('"nodes" is not a list of objects');
  const values = (Array.isArray(parsed) ? parsed : (parsed as { nodes: unknown }).nodes) as WrittenNode['fields'][];
  return list.items.map((map, i) => ({
    fields: values[i] ?? {},
    set(name, value) {
      const edit = setField(json, map as YAMLMap.Parsed<ParsedNode, ParsedNode>, name, JSON.stringify(value ?? null));
      return { ...edit, start: start + index + edit.start, end: start + index + edit.end };
    },
  }));
}

function setField(json: string, map: YAMLMap.Parsed<ParsedNode, ParsedNode>, name: string, text: string): Edit {
  const old = map.items.findLast(({ key }) => fieldName(String(key.toJSON())) === fieldName(name))?.value;
  if (old) return { start: old.range[0], end: old.range[1], text };
  // A node has at least its id, and a new field is laid out as the first one is.
  const gap = json.slice(map.range[0] + 1, map.items[0]!.key.range[0]);
  const end = map.items.at(-1)!.value!.range[1];
  return { start: end, end, text: `,${gap || ' '}${JSON.stringify(name)}: ${text}` };
}
