import { cellOf, isUnder, type Passage, type Place, sourceOfAll, withBelow } from './passages.ts';

export interface Route {
  method: string;
  /** As written, without its host and query. */
  path: string;
}

export interface Endpoint extends Route, Place {
  /** As in `GET /todos/:id`. */
  name: string;
  text: string;
  /** The lines that define it. */
  passages: Passage[];
}

const METHOD = 'GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS';
const PATH = String.raw`(?:https?://[^\s/]+|\{\{?\w+\}\}?)?(/[^\s\`|,;"'?#()]*)`;
const ROUTE = new RegExp(
  String.raw`\b((?:${METHOD})(?:[\`\s]*(?:[/,|]|or|and)[\`\s]*(?:${METHOD})\b)*)[\`:|\]]*\s[\s\`|]*${PATH}`,
  'g',
);
const PREFIX = /^(?:\/api)?(?:\/v\d+)?(?=\/)/;
const PARAMETER = /^(?::\w+|\$?\{.+\}|<.+>|\[.+\])$/;
/** What may stand before the route on a line that defines it: a number or a label such as `E1` or "Endpoint:". */
const LEAD = /^[^A-Za-z]*(?:[A-Z]{1,3}-?\d+[^A-Za-z]*|(?:endpoint|route|new|add|request)s?\b[^A-Za-z]*)?$/i;

const BORROWED_HEADING =
  /\b(?:depend(?:s|enc)|consumed|consumes|borrowed|reused|unchanged|related|see also|other slices?|upstream|third-party|out of scope|deferred)|^(?:uses|used|existing|external)(?: (?:endpoints?|apis?|routes?|entities|error codes|errors|from .*|by .*))?:?$/i;
const BORROWED_LINE =
  /\b(?:(?:defined|owned|provided|specified|documented) (?:in|by) (?!this|the table|backend|plan|schema)|(?:from|in|of|see|belongs to) (?:the )?(?!this|the )\S+ slice|another slice|not part of this)|\((?:existing|unchanged|external)\b/i;

/** Whether the contract only refers here to what is defined elsewhere. */
export function isBorrowed(passage: Passage): boolean {
  return isUnder(passage, BORROWED_HEADING) || BORROWED_LINE.test(passage.text);
}

export function routesIn(passage: Passage): Route[] {
  const found = [...passage.text.matchAll(ROUTE)].flatMap(([, methods = '', path = '']) => routes(methods, path));
  if (found.length > 0) return found;
  // The method and the path may stand in columns, or on lines, of their own.
  const isMethodLine = /^method\s*:/i.test(passage.text);
  const methods = isMethodLine ? passage.text : cellOf(passage, /method|verb/);
  const place = isMethodLine ? passage.next?.text : cellOf(passage, /path|route|url|endpoint/);
  const path = new RegExp(PATH).exec(place ?? '')?.[1];
  return methods && path ? routes(methods.toUpperCase(), path) : [];
}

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

export const routeName = ({ method, path }: Route): string => `${method} ${path}`;

/** The same for `GET /todos/:id` and `GET /todos/{todoId}/`. */
export function routeKey({ method, path }: Route): string {
  return `${method} /${segmentsOf(path).join('/')}`;
}

/** Finds the route that a mention means. It may give values for parameters, and add or drop a prefix like `/api/v1`. */
export function routeFinder<Known extends Route>(known: readonly Known[]): (mention: Route) => Known | undefined {
  const partsOf = ({ method, path }: Route): string[] => [method, ...segmentsOf(path.replace(PREFIX, ''))];
  const parameters = (parts: string[]): number => parts.filter((part) => part === ':').length;
  const exact = new Map(known.map((route) => [routeKey(route), route]));
  const patterns = [...exact.values()]
    .map((route) => ({ route, parts: partsOf(route) }))
    .sort((a, b) => parameters(a.parts) - parameters(b.parts));
  return (mention) => {
    const given = partsOf(mention);
    const fits = ({ parts }: { parts: string[] }): boolean =>
      parts.length === given.length && parts.every((part, i) => part === given[i] || part === ':');
    return exact.get(routeKey(mention)) ?? patterns.find(fits)?.route;
  };
}

function segmentsOf(path: string): string[] {
  return path
    .split('/')
    .filter(Boolean)
    .map((part) => (PARAMETER.test(part) ? ':' : part));
}

function routes(methods: string, written: string): Route[] {
  const path = written.replace(/(?:[.:!*[]|(?<!\[\w+)\])+$/, '');
  return (methods.match(new RegExp(`\\b(?:${METHOD})\\b`, 'g')) ?? []).map((method) => ({ method, path }));
}

function leads(passage: Passage): boolean {
  if (passage.kind === 'heading') return true;
  if (passage.kind === 'row') return !isUnder(passage, /error/i) || cellOf(passage, /method|verb/) !== undefined;
  const before = passage.text.slice(0, Math.max(0, passage.text.search(ROUTE)));
  const isListed = passage.depth === 0 && /endpoints|routes|\bapi\b/i.test(passage.context.at(-1) ?? '');
  return LEAD.test(before) || (isListed && !/\b(?:see|uses?|existing|like|unlike|after|replaces)\b/i.test(before));
}
