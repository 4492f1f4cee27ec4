import { isUtf8 } from 'node:buffer';
import { type Document, isAlias, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import * as z from 'zod';
import { InputError, messageOf } from '../errors.ts';
import { decode } from '../text/decode.ts';
import { nearest } from '../text/words.ts';
import { type Config, configSchema } from './schema.ts';

export const CONFIG_PATH = '.github/slicewright.yml';
const LARGEST_CONFIG = 256 * 1024;
/** What another code page looks like when it is read as Windows-1252. A garbled glob would protect nothing. */
const GARBLED = /\ufffd|\P{ASCII}{4}/u;
const QUOTE_GLOB = 'Put quotes around a glob that starts with *, ! or {.';
const HINTS: Record<string, string> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'Merge the two into one.',
  TAG_RESOLVE_FAILED: QUOTE_GLOB,
  MULTIPLE_DOCS: 'Remove the line of dashes.',
};
const EXAMPLES: Record<string, string> = {
  array: 'Write a list, as in ["a", "b"].',
  number: 'Write digits alone, with no quotes or unit.',
  boolean: 'Write true or false.',
  string: 'Write text, in quotes.',
  object: 'Write "key: value" lines, indented under their section.',
};

interface Fault {
  path: PropertyKey[];
  message: string;
}

/** Reads the config file's bytes; `undefined` gives the defaults. Every fault is named with its line. */
export function readConfig(bytes: Uint8Array | undefined): Config {
  if (bytes && bytes.length > LARGEST_CONFIG) throw new InputError(`${CONFIG_PATH} is over 256 KiB. Shorten it.`);
  const lines = new LineCounter();
  // No-break spaces come with text that was copied from a web page.
  const text = bytes ? decode(bytes).replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ') : '';
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true, logLevel: 'error' });
  const at = (offset: number): string => `${CONFIG_PATH}:${lines.linePos(offset).line}`;

  const fence = text.search(/^```/m);
  // YAML only warns of an unknown tag, and would drop a glob such as !src/old.
  const [broken] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (broken && fence >= 0)
    throw new InputError(`${at(fence)}: this is a Markdown fence. Remove the lines of backticks.`);
  if (broken) {
    const hint = HINTS[broken.code] ?? 'Check the indentation, and quote values that hold ": ".';
    throw new InputError(`${at(broken.pos[0])}: this is not valid YAML. ${broken.message.split(';')[0]}. ${hint}`);
  }
  const isLegacy = bytes && !isUtf8(bytes) && !bytes.includes(0);
  visit(document, (_key, node) => {
    if (isAlias(node) && !node.resolve(document)) {
      throw new InputError(`${at(node.range?.[0] ?? 0)}: *${node.source} is read as an alias. ${QUOTE_GLOB}`);
    }
    if (isLegacy && isScalar(node) && GARBLED.test(String(node.value))) {
      throw new InputError(`${at(node.range?.[0] ?? 0)}: this line is in an unknown encoding. Save the file as UTF-8.`);
    }
  });

  const parsed = configSchema.safeParse(valuesOf(document));
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.flatMap(explain);
  throw new InputError(faults.map((fault) => `${at(offsetOf(document, fault.path))}: ${fault.message}`).join('\n'));
}

/** A key with nothing after it, as when its lines are commented out, counts as left out. */
function valuesOf(document: Document): unknown {
  try {
    return document.toJS({ reviver: (_key, value) => value ?? undefined }) ?? {};
  } catch (error) {
    throw new InputError(`${CONFIG_PATH}: ${messageOf(error)}. Write the values out, with no aliases.`);
  }
}

function explain(issue: z.core.$ZodIssue): Fault[] {
  const { path } = issue;
  if (issue.code !== 'unrecognized_keys') {
    const example = (issue.code === 'invalid_type' && EXAMPLES[issue.expected]) || '';
    const message = issue.message.replace(/^Invalid (?:input|option): /, '');
    return [{ path, message: `${path.join('.') || 'the file'}: ${message.replace(/\.$/, '')}. ${example}`.trim() }];
  }
  const known = keysAt(path);
  return issue.keys.map((key) => {
    const meant = nearest(key, known);
    const homes = keysAt([]).filter((name) => keysAt([name]).includes(key));
    const elsewhere = homes.length > 0 && `That key belongs under ${homes.join(' or ')}.`;
    const guess = meant ? `Did you mean "${meant}"?` : !elsewhere && `The keys here are: ${known.join(', ')}.`;
    const fix = [guess, elsewhere].filter(Boolean).join(' ');
    return { path: [...path, key], message: `unknown key "${[...path, key].join('.')}". ${fix}` };
  });
}

type Schema = z.core.JSONSchema.JSONSchema;
let jsonSchema: Schema | undefined;

function keysAt(path: readonly PropertyKey[]): string[] {
  const inner = path.reduce<Schema | undefined>(
    (schema, key) => (schema?.properties?.[String(key)] ?? schema?.additionalProperties ?? schema?.items) as Schema,
    (jsonSchema ??= z.toJSONSchema(configSchema, { io: 'input' })),
  );
  return Object.keys(inner?.properties ?? {});
}

function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  if (path.length === 0) return 0;
  const parent = document.getIn(path.slice(0, -1), true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === String(path.at(-1)))?.key
    : document.getIn(path, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, path.slice(0, -1));
}
