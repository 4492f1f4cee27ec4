// The front matter of the compound-engineering plugin, so that teams can share one store.
import * as z from 'zod';
import { isCriticalPatterns } from './learning.ts';

const BUG_TYPES = [
  'build_error',
  'test_failure',
  'runtime_error',
  'performance_issue',
  'database_issue',
  'security_issue',
  'ui_bug',
  'integration_issue',
  'logic_error',
] as const;

const KNOWLEDGE_TYPES = [
  'best_practice',
  'documentation_gap',
  'workflow_issue',
  'developer_experience',
  'architecture_pattern',
  'design_pattern',
  'tooling_decision',
  'convention',
] as const;

export const PROBLEM_TYPES = [...BUG_TYPES, ...KNOWLEDGE_TYPES] as const;
export type ProblemType = (typeof PROBLEM_TYPES)[number];

export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const;

export const RESOLUTION_TYPES = [
  'code_fix',
  'migration',
  'config_change',
  'test_fix',
  'dependency_update',
  'environment_setup',
  'workflow_improvement',
  'documentation_update',
  'tooling_addition',
  'seed_data_update',
] as const;

export const MOST_TAGS = 8;
export const MOST_SYMPTOMS = 5;

export function isBugType(type: unknown): boolean {
  return BUG_TYPES.some((bug) => bug === type);
}

/** Indexes, templates and the critical patterns are searched like the rest, but no schema applies to them. */
export function followsSchema(path: string): boolean {
  return !isSupportFile(path) && !isCriticalPatterns(path);
}

export function isSupportFile(path: string): boolean {
  return /\/templates\/|\/(?:readme|index|_?template|(?:solution|learning|resolution)[-_]template)\.\w+$/i.test(path);
}

// A rule's description finishes the sentence "It must be ...".
const text = z.string().trim().min(1).describe('text');
const texts = z.array(text).describe('a list of texts');
const oneOf = (values: readonly string[]): z.ZodType => z.enum(values).describe(`one of ${values.join(', ')}`);
const tag = z.union([z.string().regex(/^[\p{Ll}\p{Lo}\p{N}]+(?:-[\p{Ll}\p{Lo}\p{N}]+)*$/u), z.int().min(0)]);

type Rules = Record<string, z.ZodType>;

const REQUIRED: Rules = {
  module: text,
  date: z.iso.date().describe('a real date, as YYYY-MM-DD'),
  problem_type: oneOf(PROBLEM_TYPES),
  component: text,
  severity: oneOf(SEVERITIES),
};
const REQUIRED_OF_BUGS: Rules = {
  symptoms: texts.min(1).max(MOST_SYMPTOMS).describe(`a list of 1 to ${MOST_SYMPTOMS} texts`),
  root_cause: text,
  resolution_type: oneOf(RESOLUTION_TYPES),
};
const OPTIONAL: Rules = {
  title: text,
  tags: z.array(tag).max(MOST_TAGS).describe(`a list of up to ${MOST_TAGS}, each in lower case with hyphens`),
  related_components: texts,
  applies_when: z.union([text, texts]).describe('text or a list of texts'),
};

export interface SchemaFault {
  field: string;
  message: string;
}

/** Keys that the schema does not name are never a fault, and neither are a bug's fields on a knowledge type. */
export function schemaFaults(data: Record<string, unknown>): SchemaFault[] {
  const required = { ...REQUIRED, ...(isBugType(data.problem_type) && REQUIRED_OF_BUGS) };
  return Object.entries({ ...required, ...OPTIONAL }).flatMap(([field, rule]) => {
    const value = data[field] ?? undefined;
    const [issue] = rule.safeParse(value).error?.issues ?? [];
    if (!issue || (value === undefined && !(field in required))) return [];
    return [{ field, message: `${field} ${whatIsWrong(value, issue.path)}. It must be ${rule.description}.` }];
  });
}

/** In a list, the item at fault is named. */
function whatIsWrong(value: unknown, [index]: readonly PropertyKey[]): string {
  if (value === undefined) return 'is missing';
  if (!Array.isArray(value) || typeof index !== 'number') return `is ${describe(value)}`;
  return `item ${index + 1} is ${describe(value[index])}`;
}

function describe(value: unknown): string {
  const isFlat = (item: unknown): boolean => typeof item !== 'object' || item === null;
  const shown = [value].flat().every(isFlat) ? JSON.stringify(value) : undefined;
  if (shown && shown.length <= 120) return shown;
  return Array.isArray(value) ? `a list of ${value.length}` : 'of another shape';
}
