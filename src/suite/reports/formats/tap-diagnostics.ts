import type { Point } from './tap-stream.ts';

/** Bookkeeping that says nothing of the cause, or differs from run to run. */
const UNHELPFUL = new Set(['duration_ms', 'type', 'failureType', 'location', 'signal', 'error', 'message']);
const POSITION = /(?:^|\()(?:file:\/\/)?([^()]{1,500}?):(\d+):\d+\)?$/;

interface Diagnostics {
  message: string;
  file?: string;
  line?: number;
  /** A `describe` of node:test. */
  isSuite?: boolean;
  /** A point that tape adds for an error, a wrong plan or `t.fail()`, and that goes away with its cause. */
  isThrown?: boolean;
  isCancelled?: boolean;
}

/** What a point's YAML block or plain notes say. Producers write YAML loosely, so it is only split by its keys. */
export function readDiagnostics({ ok, yaml, notes }: Point): Diagnostics {
  const isSuite = yaml.includes("type: 'suite'");
  if (ok) return { message: '', isSuite };

  const fields = splitFields(yaml);
  const value = (key: string): string | undefined => scalar(fields.get(key));
  const details = [...fields].filter(([key]) => !UNHELPFUL.has(key)).map(([key, text]) => `${key}:${text}`);
  // Vitest nests the error's name and message under it.
  const error = value('error')?.replace(/^name: "(\w+)"\nmessage: "(.*)"$/s, '$1: $2');
  const at = value('location') ?? value('at') ?? '';
  const [, file = /^file: (.+)/m.exec(at)?.[1], line = /^line: (\d+)/m.exec(at)?.[1]] = POSITION.exec(at) ?? [];
  return {
    message: [error, value('message'), ...details, ...notes].filter(Boolean).join('\n'),
    file,
    line: Number(line) || undefined,
    isSuite,
    // node:test gives the same operator to a real test that calls `assert.fail()`.
    isThrown: !fields.has('failureType') && ['error', 'fail'].includes(value('operator') ?? ''),
    isCancelled: value('failureType') === 'cancelledByParent',
  };
}

function splitFields(yaml: readonly string[]): Map<string, string> {
  const fields = new Map<string, string>();
  // tape indents its keys further than the block's dashes.
  const margin = Math.max(0, yaml[0]?.search(/\S/) ?? 0);
  let key = 'message';
  for (const line of yaml.map((text) => text.replace(/^ +/, (spaces) => spaces.slice(margin)))) {
    const opening = /^(\w+):(?= |$)/.exec(line);
    key = opening?.[1] ?? key;
    fields.set(key, opening ? line.slice(opening[0].length) : `${fields.get(key) ?? ''}\n${line}`);
  }
  return fields;
}

function scalar(text: string | undefined): string | undefined {
  if (text?.includes('\n'))
    return text
      .replace(/^ [|>][-+]?\n/, '')
      .replace(/^ +/gm, '')
      .trim();
  const plain = text?.trim();
  if (plain?.startsWith("'")) return plain.slice(1, -1).replaceAll("''", "'");
  return plain?.replace(/^"(.*)"$/, '$1');
}
