// Each story leads to scenarios and an endpoint, and each endpoint to a flow.
import { CONTRACT, FLOWS, PLAN, type Slice } from '../slice.ts';
import type { Endpoint } from '../slice/endpoints.ts';
import type { Passage } from '../slice/passages.ts';
import { routeFinder, routeName, routesIn } from '../slice/routes.ts';
import { storiesNamedIn, type Story } from '../slice/stories.ts';
import type { Problem } from './problem.ts';
import { hasScenarios } from './scenarios.ts';

type Usable = (file: string) => boolean;

const NO_ENDPOINT = /^(?:(?:endpoints?|api):\s*(?:none|n\/a)|no endpoint)\W+\w+(?:\W+\w+){2}/i;
/** A number such as `E1` or `EP-2`, or an operation's name such as `createBooking`. */
const LABEL = /\b(?:(?:E|EP|API)-?\d+|[a-z]+(?:[A-Z][a-z]+)+)\b/g;

export function incompleteStories(slice: Slice, usable: Usable): Problem[] {
  if (slice.stories.length === 0) {
    const message = 'The plan has no stories. Head each one like "US-1: Title".';
    return usable(PLAN) ? [{ file: PLAN, line: 1, message }] : [];
  }
  const { passages, endpoints, stories } = slice;
  // A story may rest on an endpoint that the contract only borrows.
  const inContract = routeFinder(passages.filter(({ file }) => file === CONTRACT).flatMap(routesIn));
  const citedByContract = storiesNamedIn(endpoints.map(({ text }) => text).join('\n'), stories);
  const isBesideOne = ({ heading, kind }: Passage): boolean =>
    kind !== 'heading' &&
    heading !== undefined &&
    endpoints.filter((one) => one.passages[0]?.heading === heading).length === 1;
  const hasEndpoint = (story: Story): boolean =>
    citedByContract.includes(story) ||
    story.passages.some(isBesideOne) ||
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

function whyNoEndpoint({ id, passages }: Story): string {
  const [named] = passages.flatMap(routesIn);
  if (named) return `${id} has no endpoint in the contract: ${CONTRACT} does not define ${routeName(named)}.`;
  return `${id} has no endpoint. Name one from ${CONTRACT}, or write "Endpoint: none" and the reason.`;
}

/** A contract may start an endpoint with a label, for the other files to cite. */
function citedByLabel(passages: readonly Passage[], endpoints: readonly Endpoint[]): Endpoint[] {
  const cited = new Set(passages.flatMap(({ text }) => text.match(LABEL) ?? []));
  const isCited = (line: Passage | undefined): boolean => cited.has(/[A-Za-z][\w-]*/.exec(line?.text ?? '')?.[0] ?? '');
  return endpoints.filter(({ passages: [first] }) => isCited(first) || isCited(first?.heading));
}
