// One node of a work graph, from fields as a model or a person wrote them.
import { InputError } from '../errors.ts';
import type { Edit } from '../markdown/lines.ts';

const NODE_STATUSES = ['todo', 'in_progress', 'done', 'blocked', 'skipped'] as const;
export type NodeStatus = (typeof NODE_STATUSES)[number];

export interface WorkNode {
  id: string;
  title: string;
  context: string;
  contract_excerpt: string;
  acceptance_criteria: string[];
  rationale: string;
  depends_on: string[];
  /** Globs. They narrow the repository's scope and never widen it. */
  writes: string[];
  done_when: string;
  validate_cmds: string[];
  /** Why a person must approve the node first, or null. */
  risk_gate: string | null;
  status: NodeStatus;
  /** The acceptance tests that the node turns green. */
  acceptance_tests?: string[];
  no_tests_reason?: string;
  /** Fields that we do not know are kept. */
  [other: string]: unknown;
}

/** A node as it stands in a file, in either form. */
export interface WrittenNode {
  fields: Record<string, unknown>;
  /** The edit that sets or adds one field. */
  set(name: string, value: unknown): Edit;
}

const OTHER_STATUS_WORDS = new Map<string, NodeStatus>([
  ['', 'todo'],
  ['pending', 'todo'],
  ['notstarted', 'todo'],
  ['complete', 'done'],
  ['completed', 'done'],
]);
const OTHER_FIELD_NAMES = new Map([
  ['depends', 'depends_on'],
  ['dependencies', 'depends_on'],
  ['validate', 'validate_cmds'],
  ['validate_commands', 'validate_cmds'],
  ['contract', 'contract_excerpt'],
]);
/** `none` and `No (read only)` say nothing, but `No rollback is possible` says something. */
const NOTHING = /^[*_(]*(?:none|nothing|no|false|null|n\/a|[-–—]|\[\s*\]|)[*_).]*(?:$|\s+[(–—-]\s*\S)/i;
/** A comma inside braces, brackets or parentheses belongs to a glob. */
const BETWEEN_ITEMS = /[,;\n](?![^{[(]*[}\])])/;

/** `Depends on` and `dependsOn` are both `depends_on`. */
export function fieldName(written: string): string {
  const name = written
    .trim()
    .replace(/(?<=[a-z])(?=[A-Z])|[\s-]+/g, '_')
    .toLowerCase();
  return OTHER_FIELD_NAMES.get(name) ?? name;
}

export function nodeOf(written: Record<string, unknown>): WorkNode {
  const fields = Object.fromEntries(Object.entries(written).map(([name, value]) => [fieldName(name), value]));
  const id = textOf(fields.id);
  return {
    ...written,
    id,
    title: textOf(fields.title) || id,
    context: textOf(fields.context),
    contract_excerpt: textOf(fields.contract_excerpt),
    acceptance_criteria: listOf(fields.acceptance_criteria, /\n/),
    rationale: textOf(fields.rationale),
    depends_on: listOf(fields.depends_on, BETWEEN_ITEMS),
    writes: listOf(fields.writes, BETWEEN_ITEMS),
    done_when: textOf(fields.done_when),
    validate_cmds: listOf(fields.validate_cmds, /\n/),
    risk_gate: riskGateOf(fields.risk_gate),
    status: statusOf(textOf(fields.status), id),
    ...('acceptance_tests' in fields && { acceptance_tests: listOf(fields.acceptance_tests, /\n/) }),
    ...('no_tests_reason' in fields && { no_tests_reason: textOf(fields.no_tests_reason) }),
  };
}

/** Whatever does not plainly say "no gate" is a gate. */
export function riskGateOf(value: unknown): string | null {
  if (value && typeof value === 'object' && !Array.isArray(value)) {
    const { required, reason } = value as Record<string, unknown>;
    if (required === false || Object.keys(value).length === 0) return null;
    return textOf(reason) || textOf(value);
  }
  const text = textOf(value);
  if (NOTHING.test(text)) return null;
  return /^(?:true|yes)$/i.test(text) ? 'The work graph marks it as risky.' : text;
}

function statusOf(text: string, id: string): NodeStatus {
  const letters = text.replace(/[(\n][^]*|\s[–—-]\s[^]*|\P{L}/gu, '').toLowerCase();
  const status = NODE_STATUSES.find((known) => known.replace('_', '') === letters) ?? OTHER_STATUS_WORDS.get(letters);
  if (status) return status;
  throw new InputError(`The work graph's node ${id} has the status "${text}". Use one of ${NODE_STATUSES.join(', ')}.`);
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join('\n');
  return typeof value === 'string' ? value.trim() : JSON.stringify(value ?? undefined) || '';
}

function listOf(value: unknown, between: RegExp): string[] {
  if (Array.isArray(value)) return value.map(textOf).filter((item) => item === 'false' || !NOTHING.test(item));
  const text = textOf(value);
  // `false` is also a command, and dropping it would drop a check.
  if (value !== 'false' && NOTHING.test(text)) return [];
  return text
    .split(between)
    .map((item) => item.trim())
    .filter(Boolean);
}
