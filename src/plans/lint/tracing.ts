// Each story leads to scenarios and an endpoint, and each endpoint to a flow.
import { CONTRACT, FLOWS, PLAN, type Slice } from '../slice.ts';
import { type Endpoint, routeFinder, routeName, routesIn } from '../slice/endpoints.ts';
import { cellOf, isUnder, type Passage, withBelow } from '../slice/passages.ts';
import { storiesNamedIn, type Story } from '../slice/stories.ts';
import type { Problem } from './problem.ts';

type Usable = (file: string) => boolean;

const SCENARIO_LABEL =
  /^\W*(?:(?:test|happy|error|edge|success|failure)[- ])?scenarios?\b|^\W*(?:happy|sad|unhappy|(?:error|failure|success)[- ](?:path|case))/i;
const SAYS_MORE = /[:—–→|-]\s*(?!none|n\/a)\S+\s+\S/i;
const NO_ENDPOINT = /^endpoints?:\s*(?:none|n\/a)\W+\w+(?:\W+\w+){2}/i;

export function incompleteStories(slice: Slice, usable: Usable): Problem[] {
  if (slice.stories.length === 0) {
    const message = 'The plan has no stories. Head each one like "US-1: Title".';
    return usable(PLAN) ? [{ file: PLAN, line: 1, message }] : [];
  }
  const { passages, endpoints, stories } = slice;
  // A story may rest on an endpoint that the contract only borrows.
  const inContract = routeFinder(passages.filter(({ file }) => file === CONTRACT).flatMap(routesIn));
  const citedByContract = storiesNamedIn(endpoints.map(({ text }) => text).join('\n'), stories);
  const hasEndpoint = (story: Story): boolean =>
    citedByContract.includes(story) ||
    story.passages.some((line) => routesIn(line).some(inContract) || NO_ENDPOINT.test(line.text)) ||
    citedByLabel(story.passages, endpoints).length > 0;

  return stories
    .filter(({ deferred }) => !deferred)
    .flatMap((story) => {
      const messages = [
        !hasScenarios(story) && `${story.id} has no scenarios. Give it a happy one and an error one.`,
        usable(CONTRACT) && !hasEndpoint(story) && whyNoEndpoint(story),
      ];
      return messages.flatMap((message) => (message ? [{ file: story.file, line: story.line, message }] : []));
    });
}

export function endpointsInNoFlow({ endpoints, passages }: Slice, usable: Usable): Problem[] {
  if (!usable(FLOWS)) return [];
  const flows = passages.filter(({ file }) => file === FLOWS);
  const used = new Set([...flows.flatMap(routesIn).map(routeFinder(endpoints)), ...citedByLabel(flows, endpoints)]);
  return endpoints
    .filter((endpoint) => !used.has(endpoint))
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
      (SAYS_MORE.test(line.text) || (line.kind === 'item' && withBelow(line).length > 1))) ||
    (line.kind !== 'heading' &&
      !/^(?:none|n\/a|endpoints?\b)/i.test(line.text) &&
      line.context.some(isScenarioHeading));
  return own.some(isScenario) || hasSteps(own.map(({ text }) => text).join('\n'));
}

function hasSteps(text: string): boolean {
  const start = text.search(/\b(?:given|when)\b/i);
  return start >= 0 && /\bthen\b/i.test(text.slice(start));
}

function isScenarioHeading(text: string): boolean {
  return SCENARIO_LABEL.test(text) || /^(?:test cases|tests|examples):?$/i.test(text);
}

function whyNoEndpoint({ id, passages }: Story): string {
  const [named] = passages.flatMap(routesIn);
  if (named) return `${id} has no endpoint in the contract: ${CONTRACT} does not define ${routeName(named)}.`;
  return `${id} has no endpoint. Name one from ${CONTRACT}, or write "Endpoint: none" and the reason.`;
}

/** A contract may number its endpoints, as `E1` or `EP-2`, for the other files to cite. */
function citedByLabel(passages: readonly Passage[], endpoints: readonly Endpoint[]): Endpoint[] {
  const cited = new Set(passages.flatMap(({ text }) => text.match(/\b(?:E|EP|API)-?\d+\b/g) ?? []));
  return endpoints.filter((endpoint) => cited.has(/[\w-]+/.exec(endpoint.passages[0]?.text ?? '')?.[0] ?? ''));
}
