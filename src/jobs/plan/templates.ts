import { posix } from 'node:path';
import { InputError } from '../../errors.ts';
import { PLAN, SLICE_FILES } from '../../plans/slice.ts';
import { readTexts } from '../../plans/text-files.ts';
import { cleanPath } from '../../repo/paths.ts';
import { tagged } from '../../worker/prompt.ts';
import type { Workbench } from '../check-plan/index.ts';
import backend from './templates/backend.md';
import flows from './templates/flows.md';
import frontend from './templates/frontend.md';
import plan from './templates/plan.md';
import schema from './templates/schema.md';
import shared from './templates/shared.md';
import access from './templates/stories/access.md';
import featureFlags from './templates/stories/feature-flags.md';
import onboarding from './templates/stories/onboarding.md';

/** The places of plan.md's template. Each but the title is filled with whole sections. */
export const PLACES = ['title', 'value', 'gate', 'stories', 'decisions', 'scope', 'background'] as const;

const LONGEST_TEMPLATE = 20_000;
const BUILT_IN = {
  'plan.md': plan,
  'shared.md': shared,
  'backend.md': backend,
  'frontend.md': frontend,
  'flows.md': flows,
  'schema.mmd': schema,
  'stories/access.md': access,
  'stories/feature-flags.md': featureFlags,
  'stories/onboarding.md': onboarding,
};

export interface Templates {
  /** What code fills in to make plan.md. */
  plan: string;
  /** The other five, tagged for a prompt. */
  specs: string;
  /** The standard stories. */
  stories: string;
}

/** The built-in templates, with the repository's own in their place. An empty one drops a standard story. */
export async function readTemplates({ ports, briefing }: Workbench): Promise<Templates> {
  const folder = cleanPath(ports.config.planning.templates);
  const all = new Map(Object.entries(BUILT_IN));
  const isTemplate = (name: string): boolean => all.has(name) || /^stories\/[^/]+\.md$/.test(name);
  const paths = briefing.code
    .paths()
    .filter((path) => path.startsWith(`${folder}/`) && isTemplate(posix.relative(folder, path)));
  for (const [path, text] of await readTexts(briefing.code, paths)) {
    if (text.length > LONGEST_TEMPLATE) {
      throw new InputError(
        `${path} is over the limit of ${LONGEST_TEMPLATE.toLocaleString('en-US')} characters. Shorten it.`,
      );
    }
    all.set(posix.relative(folder, path), text.replaceAll('\r\n', '\n'));
  }

  const planTemplate = all.get(PLAN)!;
  const [unknown] =
    [...planTemplate.matchAll(/\{\{(\w+)\}\}/g)].find(([, name]) => !PLACES.some((place) => place === name)) ?? [];
  if (unknown) throw new InputError(`${folder}/${PLAN} has the unknown place ${unknown}. Use ${PLACES.join(', ')}.`);
  const specs = SLICE_FILES.filter((name) => name !== PLAN).map((name) =>
    tagged('template', all.get(name), { for: name }),
  );
  const stories = [...all].filter(([name]) => name.startsWith('stories/')).map(([, text]) => text.trim());
  return { plan: planTemplate, specs: specs.join('\n\n'), stories: stories.filter(Boolean).join('\n\n') };
}
