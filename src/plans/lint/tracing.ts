// Each story leads to scenarios and an endpoint, and each endpoint to a flow.
import { CONTRACT, FLOWS, PLAN, type Slice } from '../slice.ts';
import { type Endpoint, match, type Route, routeName, routesIn } from '../slice/endpoints.ts';
import { cellOf, isUnder, type Passage } from '../slice/passages.ts';
import { namesStory, type Story } from '../slice/stories.ts';
import type { Problem } from './problem.ts';

type Usable = (file: string) => boolean;

const STEPS = /\bgiven\b[^]*\bthen\b|\bwhen\b[^]*\bthen\b/i;
const SCENARIO_LABEL =
  /^\W*(?:(?:test|happy|error|edge|success|failure)[- ])?scenarios?\b|^\W*(?:happy|sad|unhappy|(?:error|failure|success)[- ](?:path|case))/i;
const SAYS_MORE = /[:—–→|-]\s*(?!none|n\/a)\S+\s+\S/i;
const NO_ENDPOINT = /^endpoints?:\s*(?:none|n\/a)\W+\w+(?:\W+\w+){2}/i;

export function incompleteStories(slice: Slice, usable: Usable): Problem[] {
  if (slice.stories.length === 0) {
    const message = 'The plan has no stories. Head each one like "US-1: Title".';
    return usable(PLAN) ? [{ file: PLAN, line: 1, message }] : [];
  }
  const known = slice.passages.filter(({ file }) => file === CONTRACT).flatMap(routesIn);
  return slice.stories
    .filter(({ deferred }) => !deferred)
    .flatMap((story) => {
      const messages = [
        !hasScenarios(story) && `${story.id} has no scenarios. Give it a happy one and an error one.`,
        usable(CONTRACT) && whyNoEndpoint(story, slice.endpoints, known),
      ];
      return messages.flatMap((message) => (message ? [{ file: story.file, line: story.line, message }] : []));
    });
}

export function endpointsInNoFlow({ endpoints, passages }: Slice, usable: Usable): Problem[] {
  if (!usable(FLOWS)) return [];
  const flows = passages.filter(({ file }) => file === FLOWS);
  const used = new Set(flows.flatMap(routesIn).map((route) => match(route, endpoints)));
  return endpoints
    .filter((endpoint) => !used.has(endpoint) && !namesByLabel(flows, endpoint))
    .map(({ file, line, name }) => ({
      file,
      line,
      message: `${name} is in no flow. Add it to a journey in ${FLOWS}.`,
    }));
}

function hasScenarios({ passages, file }: Story): boolean {
  // A journey that names the story is not one of its scenarios.
  const own = passages.filter((line) => line.file !== FLOWS || file === FLOWS || isUnder(line, /scenario/i));
  const isScenario = (line: Passage): boolean =>
    Boolean(cellOf(line, /scenario|^then|expected|happy/)) ||
    (SCENARIO_LABEL.test(line.text) &&
      (SAYS_MORE.test(line.text) || (line.kind === 'item' && line.below().length > 0))) ||
    (line.kind !== 'heading' &&
      !/^(?:none|n\/a|endpoints?\b)/i.test(line.text) &&
      line.context.some(isScenarioHeading));
  return own.some(isScenario) || STEPS.test(own.map(({ text }) => text).join('\n'));
}

function isScenarioHeading(text: string): boolean {
  return SCENARIO_LABEL.test(text) || /^(?:test cases|tests|examples):?$/i.test(text);
}

function whyNoEndpoint(story: Story, endpoints: readonly Endpoint[], known: readonly Route[]): string | undefined {
  const named = story.passages.flatMap(routesIn);
  const isServed =
    named.some((route) => match(route, known)) ||
    story.passages.some(({ text }) => NO_ENDPOINT.test(text)) ||
    endpoints.some((endpoint) => namesStory(endpoint.text, story) || namesByLabel(story.passages, endpoint));
  if (isServed) return undefined;
  if (named[0])
    return `${story.id} has no endpoint in the contract: ${CONTRACT} does not define ${routeName(named[0])}.`;
  return `${story.id} has no endpoint. Name one from ${CONTRACT}, or write "Endpoint: none" and the reason.`;
}

/** A contract may number its endpoints, as `E1` or `EP-2`, for the other files to cite. */
function namesByLabel(passages: readonly Passage[], endpoint: Endpoint): boolean {
  const label = /^\W*((?:E|EP|API)-?\d+)\b/.exec(endpoint.passages[0]?.text ?? '')?.[1];
  return label !== undefined && passages.some(({ text }) => text.split(/[^\w-]+/).includes(label));
}
