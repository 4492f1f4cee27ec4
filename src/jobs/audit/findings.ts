// Findings, and the score and verdict that code computes from them.
import { createHash } from 'node:crypto';
import type { Quotation } from '../../repo/quotation.ts';

/** The worst first. */
export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const LENSES = [
  'plan',
  'conventions',
  'test-coverage',
  'placeholder',
  'type-safety',
  'performance',
  'auth-copy',
  'compatibility-layer',
  'database-transition',
  'open-door',
  'drift',
] as const;

export const BLOCKERS = ['actionable', 'regressing', 'stale', 'external'] as const;

/** Words that code has found in a file: of the audited commit, or of the plans branch. */
export interface Citation extends Quotation {
  source: 'code' | 'plan';
}

export interface Finding extends Citation {
  id: string;
  severity: Severity;
  lens: (typeof LENSES)[number];
  title: string;
  detail: string;
  /** The files that a fix should change, where they are known. */
  paths: string[];
  /** The plan item that it is about. */
  item?: string;
  state: 'open' | 'not-addressed' | 'partly-fixed' | 'fixed';
  /** The accepted commits that worked on it. */
  commits: string[];
  /** What fixers, the referee and re-audits said of it, in order. */
  history: string[];
  /** Set on a stall. Only an actionable finding goes to a fixer again. */
  blocker?: { kind: (typeof BLOCKERS)[number]; why: string };
}

export type Verdict = 'COMPLIANT' | 'MOSTLY COMPLIANT' | 'NEEDS WORK' | 'CRITICAL ISSUES';

const COST: Record<Severity, number> = { critical: 25, high: 10, medium: 4, low: 1 };
const MOSTLY_FROM = 90;

/** Its id comes from what it is about, so it survives new wording, moved lines and a new run. */
export function newFinding(facts: Omit<Finding, 'id' | 'state' | 'commits' | 'history'>): Finding {
  const about = facts.item ?? [facts.lens, facts.file, facts.quote.replace(/\s+/g, '')].join('\n');
  const id = `F-${createHash('sha1').update(about).digest('hex').slice(0, 7)}`;
  return { id, ...facts, state: 'open', commits: [], history: [] };
}

export function worstFirst(a: { severity: Severity }, b: { severity: Severity }): number {
  return COST[b.severity] - COST[a.severity];
}

export function costOf(open: readonly { severity: Severity }[]): number {
  return open.reduce((sum, { severity }) => sum + COST[severity], 0);
}

export function scoreOf(open: readonly { severity: Severity }[]): number {
  return Math.max(0, 100 - costOf(open));
}

export function verdictOf(open: readonly { severity: Severity }[], passMark: number, isSuiteGreen: boolean): Verdict {
  if (open.some(({ severity }) => severity === 'critical')) return 'CRITICAL ISSUES';
  if (scoreOf(open) >= passMark && isSuiteGreen) return 'COMPLIANT';
  return scoreOf(open) >= MOSTLY_FROM ? 'MOSTLY COMPLIANT' : 'NEEDS WORK';
}
