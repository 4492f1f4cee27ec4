import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import * as z from 'zod';
import { InputError, messageOf } from '../errors.ts';
import { decode } from '../text/decode.ts';
import { nearest } from '../text/words.ts';
import { type Config, configSchema } from './schema.ts';

export const CONFIG_PATH = '.github/slicewright.yml';
const LARGEST_CONFIG = 256 * 1024;

interface Fault {
  path: PropertyKey[];
  message: string;
}

/** Reads the config file's bytes; `undefined` gives the defaults. Every fault is named with its line. */
export function readConfig(bytes: Uint8Array | undefined): Config {
  if (bytes && bytes.length > LARGEST_CONFIG) throw new InputError(`${CONFIG_PATH} is over 256 KiB. Shorten it.`);
  const lines = new LineCounter();
  const text = bytes ? decode(bytes).replace(/\r\n?/g, '\n') : '';
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true });
  const at = (offset: number): string => `${CONFIG_PATH}:${lines.linePos(offset).line}`;

  const [broken] = document.errors;
  if (broken)
    throw new InputError(`${at(broken.pos[0])}: this is not valid YAML. ${broken.message}.${hint(broken.code)}`);
  const parsed = configSchema.safeParse(valuesOf(document));
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.flatMap(explain);
  throw new InputError(faults.map((fault) => `${at(offsetOf(document, fault.path))}: ${fault.message}`).join('\n'));
}

function hint(code: string): string {
  return code === 'TAB_AS_INDENT' ? ' Indent with spaces.' : ' Check the indentation, and quote values that hold ": ".';
}

/** A key with nothing after it, as when its lines are commented out, counts as left out. */
function valuesOf(document: Document): unknown {
  try {
    return document.toJS({ reviver: (_key, value) => value ?? undefined }) ?? {};
  } catch (error) {
    throw new InputError(`${CONFIG_PATH}: ${messageOf(error)}. Put quotes around a glob that starts with *.`);
  }
}

function explain(issue: z.core.$ZodIssue): Fault[] {
  const { path } = issue;
  if (issue.code !== 'unrecognized_keys') {
    const example =
      issue.code === 'invalid_type' && issue.expected === 'array' ? ' Write a list, as in ["a", "b"].' : '';
    const message = issue.message.replace(/^Invalid (?:input|option): /, '');
    return [{ path, message: `${path.join('.') || 'the file'}: ${message}.${example}` }];
  }
  const known = keysAt(path);
  return issue.keys.map((key) => {
    const meant = nearest(key, known);
    const fix = meant ? `Did you mean "${meant}"?` : `The keys here are: ${known.join(', ')}.`;
    return { path: [...path, key], message: `unknown key "${[...path, key].join('.')}". ${fix}` };
  });
}

function keysAt(path: readonly PropertyKey[]): string[] {
  type Schema = z.core.JSONSchema.JSONSchema;
  const inner = path.reduce<Schema | undefined>(
    (schema, key) => (schema?.properties?.[String(key)] ?? schema?.additionalProperties ?? schema?.items) as Schema,
    z.toJSONSchema(configSchema, { io: 'input' }),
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
