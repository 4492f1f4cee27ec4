// The endpoints that a contract defines.
import { isBorrowed } from './borrowed.ts';
import { cellOf, isUnder, type Passage, type Place, sourceOfAll, withBelow } from './passages.ts';
import { ROUTE, type Route, routeFinder, routeKey, routeName, routesIn } from './routes.ts';

export { type Route, routeFinder, routeKey, routeName } from './routes.ts';

export interface Endpoint extends Route, Place {
  /** As in `GET /todos/:id`. */
  name: string;
  text: string;
  /** The lines that define it. */
  passages: Passage[];
}

/** What may stand before the route on a line that defines it: a number or a label such as `E1` or "Endpoint:". */
const LEAD = /^[^A-Za-z]*(?:[A-Z]{1,3}-?\d+[^A-Za-z]*|(?:endpoint|route|new|add|request)s?\b[^A-Za-z]*)?$/i;

export function readEndpoints(contract: readonly Passage[]): Endpoint[] {
  const mentions = contract
    .filter((passage) => !isBorrowed(passage))
    .flatMap((passage) => routesIn(passage).map((route, i, all) => ({ passage, route, first: all[0]! })));
  const leading = mentions.filter(({ passage, route, first }) => route.path === first.path && leads(passage));
  // A contract written as prose has no line that starts with a route.
  const defining = leading.length > 0 ? leading : mentions;
  const opens = new Set(defining.map(({ passage }) => passage));
  const templateOf = routeFinder(defining.map(({ route }) => route).filter((route) => routeKey(route).includes('/:')));

  const definitions = new Map<string, typeof defining>();
  for (const mention of defining) {
    // `GET /todos/42` is an example of `GET /todos/:id`, where `GET /todos/archived` is an endpoint of its own.
    const isExample = /\/[^/]*\d/.test(mention.route.path.replace(/\/v\d+/, ''));
    const key = routeKey((isExample && templateOf(mention.route)) || mention.route);
    if (!definitions.has(key)) definitions.set(key, []);
    definitions.get(key)!.push(mention);
  }
  return [...definitions].map(([key, all]) => {
    const { route, passage } = all.find((mention) => routeKey(mention.route) === key) ?? all[0]!;
    const passages = [...new Set(all.flatMap((mention) => withBelow(mention.passage, (other) => opens.has(other))))];
    return {
      ...route,
      name: routeName(route),
      file: passage.file,
      line: passage.line,
      passages,
      text: sourceOfAll(passages),
    };
  });
}

function leads(passage: Passage): boolean {
  if (passage.kind === 'heading') return true;
  if (passage.kind === 'row') return !isUnder(passage, /error/i) || cellOf(passage, /method|verb/) !== undefined;
  const before = passage.text.slice(0, Math.max(0, passage.text.search(ROUTE)));
  const isListed = passage.depth === 0 && /endpoints|routes|\bapi\b/i.test(passage.context.at(-1) ?? '');
  return LEAD.test(before) || (isListed && !/\b(?:see|uses?|existing|like|unlike|after|replaces)\b/i.test(before));
}
