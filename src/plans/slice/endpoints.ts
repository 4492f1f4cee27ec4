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

  const endpoints = new Map<string, Endpoint>();
  for (const { passage, route } of defining) {
    const isExample = passage.kind === 'code' || /\/[^/]*\d/.test(route.path.replace(/\/v\d+/, ''));
    const known = endpoints.get(routeKey(route)) ?? (isExample ? match(route, [...endpoints.values()]) : undefined);
    const passages = [...new Set([...(known?.passages ?? []), ...withBelow(passage, (other) => opens.has(other))])];
    const first = known ?? { ...route, name: routeName(route), file: passage.file, line: passage.line };
    endpoints.set(routeKey(first), { ...first, passages, text: sourceOfAll(passages) });
  }
  return [...endpoints.values()];
}

export const routeName = ({ method, path }: Route): string => `${method} ${path}`;

/** The same for `GET /todos/:id` and `GET /todos/{todoId}/`. */
export function routeKey({ method, path }: Route): string {
  return `${method} /${segmentsOf(path).join('/')}`;
}

/** The route that a mention means. It may give values for parameters, and add or leave out a prefix like `/api/v1`. */
export function match<Known extends Route>(mention: Route, known: readonly Known[]): Known | undefined {
  const bare = (path: string): string[] => segmentsOf(path.replace(/^(?:\/api)?(?:\/v\d+)?(?=\/)/, ''));
  const given = bare(mention.path);
  const fits = known.filter(({ method, path }) => {
    const wanted = bare(path);
    const isSame = wanted.length === given.length && wanted.every((part, i) => part === ':' || part === given[i]);
    return method === mention.method && isSame;
  });
  const parameters = ({ path }: Route): number => bare(path).filter((part) => part === ':').length;
  return (
    fits.find((fit) => routeKey(fit) === routeKey(mention)) ?? fits.sort((a, b) => parameters(a) - parameters(b))[0]
  );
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
