import type { Config } from '../../config/schema.ts';

const TRANSITION =
  'a "Database transition" section in backend.md, with backup, idempotent SQL, verification and rollback';

/** The repository's rules for plans, as workers are told them. */
export function houseRules({ planning }: Config): string {
  const packages = Object.entries(planning.packages).map(([purpose, name]) => `${name} for ${purpose}`);
  const rules = [
    planning.compatibility
      ? 'Existing clients and data formats must keep working. Say how, and when the old form goes.'
      : 'Plan the target state. Add no compatibility shims, old aliases or dual paths unless the request asks for them.',
    transitionRule(planning['production-data']),
    'Turn every performance target into an acceptance criterion that can be measured. Invent no targets.',
    ...planning.performance.map((target) => `Performance target: ${target}`),
    packages.length > 0 &&
      `Use ${packages.join(', ')}. Where one lacks something, write the gap up in plan.md as a proposal for that package. Never plan a local replacement.`,
    planning['api-only'] === true && 'The project is API-only: frontend.md is one line that says so.',
    planning['api-only'] === false && 'The project has screens: frontend.md covers them.',
    ...planning.rules,
  ];
  const lines = rules.flatMap((rule) => (rule ? `- ${rule}` : []));
  return ['House rules, which every plan here follows:', ...lines].join('\n');
}

function transitionRule(hasProductionData: boolean | undefined): string {
  if (hasProductionData === false) return 'There is no production data, so a plan has no database transition section.';
  const known = hasProductionData ? 'The database holds production data. ' : '';
  return `${known}Only where the slice puts existing production data at risk, add ${TRANSITION}. New tables alone put none at risk.`;
}
