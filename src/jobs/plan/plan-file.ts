// plan.md is drawn by code from the workers' answers, so that its parts are always there and always alike.
import { blocks, code, join, list, Markdown, md, table } from '../../markdown/write.ts';
import { asFile, prose } from '../../plans/prose.ts';
import { fill } from '../../worker/prompt.ts';
import type { Gate } from './gate.ts';
import type { Neighbour } from './landscape.ts';
import type { Scouting } from './scout.ts';
import type { Specs } from './specs.ts';
import { isDeferred, type NewStory } from './stories.ts';
import { PLACES } from './templates.ts';

export interface PlanParts {
  scouting: Scouting | undefined;
  readmeDrift: readonly string[];
  landscape: readonly Neighbour[];
  gate: Gate;
  stories?: readonly NewStory[];
  specs?: Specs;
}

/** A place that the template lacks is added at its end. */
export function drawPlanFile(template: string, { gate, stories = [], specs, ...parts }: PlanParts): string {
  const kept = stories.filter((story) => !isDeferred(story));
  const deferred = stories
    .filter(isDeferred)
    .map((story, i) => md`US-${kept.length + i + 1}: ${prose(story.title)}. ${sentenceOf(story)}`);
  const decisions = specs?.decisions.map(({ decision, rejected, why }) => [decision, rejected, why].map(prose)) ?? [];
  const outOfScope = specs && ["The gate's non-goals.", ...specs.outOfScope];

  const places: Record<(typeof PLACES)[number], Markdown> = {
    title: prose(gate.title),
    value: part('Value', prose(gate.value)),
    gate: part('Gate', gateList(gate)),
    stories: blocks(part('Stories', ...kept.map(storySection)), part('Deferred stories', list(deferred))),
    decisions: blocks(
      part('Decisions', table(['Decision', 'Rejected', 'Why'], decisions)),
      part('Proposals', bullets(specs?.proposals)),
    ),
    scope: part('Out of scope', bullets(outOfScope)),
    background: blocks(
      part('Adopt, borrow or build', parts.scouting && approachOf(parts.scouting)),
      part('Nearby slices', list(parts.landscape.map(neighbourItem))),
      part('README drift', bullets(parts.readmeDrift)),
    ),
  };
  const lacking = PLACES.filter((name) => name !== 'title' && !template.includes(`{{${name}}}`));
  const whole = [template.trim(), ...lacking.map((name) => `{{${name}}}`)].join('\n\n');
  const values = Object.fromEntries(PLACES.map((name) => [name, places[name].source]));
  return asFile(new Markdown(fill(whole, values)));
}

/** A section, or nothing when it would be empty. */
function part(title: string, ...content: (Markdown | undefined)[]): Markdown {
  const body = blocks(...content);
  return body.source ? blocks(md`## ${title}`, body) : body;
}

const bullets = (items: readonly string[] = []): Markdown => list(items.map(prose));
const clause = (text: string): Markdown => prose(text.replace(/\.$/, ''));

function gateList({ actor, outcome, minimum, nonGoals, debtAvoided }: Gate): Markdown {
  return list([
    md`**Primary actor:** ${prose(actor)}`,
    md`**Visible outcome:** ${prose(outcome)}`,
    md`**Minimum winning slice:** ${prose(minimum)}`,
    md`**Non-goals:** ${join(nonGoals.map(clause), '; ')}`,
    md`**Debt avoided:** ${prose(debtAvoided)}`,
  ]);
}

function sentenceOf({ role, action, outcome }: NewStory): Markdown {
  return md`As ${clause(role)}, I want to ${clause(action)}, so that ${clause(outcome)}.`;
}

function storySection(story: NewStory, index: number): Markdown {
  const endpoints = story.endpoints.map((text) => (/^[A-Z]+ \/\S*$/.test(text) ? code(text) : prose(text)));
  return blocks(
    md`### US-${index + 1}: ${prose(story.title)}`,
    sentenceOf(story),
    md`${endpoints.length === 1 ? 'Endpoint' : 'Endpoints'}: ${join(endpoints)}`,
    'Acceptance criteria:',
    bullets(story.criteria),
    'Scenarios:',
    list([
      ...story.happy.map((text) => md`Happy: ${prose(text)}`),
      ...story.errors.map((text) => md`Error: ${prose(text)}`),
    ]),
  );
}

function approachOf({ approach, reason, candidates }: Scouting): Markdown {
  const verdict = { build: 'Build.', borrow: 'Borrow.', adopt: 'Build, as the owner asked. The advice was to adopt.' };
  return blocks(md`**${verdict[approach]}** ${prose(reason)}`, bullets(candidates));
}

function neighbourItem({ name, entities, endpoints, dependencies }: Neighbour): Markdown {
  const facts = [
    entities.length > 0 && md`Entities: ${join(entities.map(code))}.`,
    endpoints.length > 0 && md`Endpoints: ${join(endpoints.map(code))}.`,
    dependencies.length > 0 && md`Depends on: ${join(dependencies.map(clause), '; ')}.`,
  ];
  return join([md`**${name}.**`, ...facts], ' ');
}
