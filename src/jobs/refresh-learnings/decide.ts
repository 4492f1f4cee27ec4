// An investigator advises. Code decides whether the evidence carries the action.
import { isMarkdown } from '../../learnings/store.ts';
import type { Scope } from '../../repo/scope.ts';
import type { Investigation } from './investigate.ts';

/** Why the evidence is too thin to act on, or nothing when it is enough. */
export function doubtAbout({ advice, live, dead }: Investigation, scope: Scope): string | undefined {
  const { action, certain, evidence, looked } = advice;
  if (!certain) return 'The evidence is thin.';
  if (action === 'replace' && evidence.length === 0) return 'It may mislead, but no quotation from the code shows it.';
  if (action !== 'delete') return undefined;

  // A manifest or a README outlives the code that a learning is about.
  const code = live.find(({ found = '' }) => /\.\w+$/.test(found) && !isMarkdown(found) && !scope.protection(found));
  if (code) return `It may be obsolete, but ${code.found} still exists.`;
  return dead.length > 0 || evidence.length > 0 || looked ? undefined : 'It may be obsolete, but nothing shows it.';
}
