import type { Entity, Field } from './diagram.ts';
import type { Endpoint } from './endpoints.ts';
import { codesIn } from './error-codes.ts';
import type { Passage } from './passages.ts';
import { bracedFields, enumeratedFields, fieldsIn } from './fields.ts';

/** The facts in an endpoint's definition. What it does not state is empty. */
export interface Exchange {
  /** Of success. */
  statuses: number[];
  request: Body;
  response: Body;
  /** Fields that it gives without saying for which side. */
  body: Body;
  errorCodes: string[];
}

interface Body {
  fields: Field[];
  /** The shapes that it names. */
  shapes: string[];
  /** `Todo` or `Todo[]`, where that is all that it says. */
  type?: string;
}

type Side = 'request' | 'response' | 'other' | 'unlabelled';

const CUES = new RegExp(
  [
    String.raw`(?<request>\b(?:request(?: body)?|body|payload|input|accepts|takes|sends?)\b)`,
    String.raw`(?<response>\b(?:response(?: body)?|responds|returns?|replies|answers|output|success|20\d)\b(?: with)?(?: a)?(?: body)?|→|->)`,
    String.raw`\b(?:errors?|[45]\d\d|query|headers?|params|parameters)\b`,
  ].join('|'),
  'gi',
);
const SUCCESS =
  /(?<![\w.:-]|(?:to|most|than|of|max|limit) )(20[0-6]|30[1278])(?![\w-]| (?:char|item|ms|row|byte|result))/g;

export function exchangeOf({ method, passages }: Endpoint, shapes: readonly Entity[]): Exchange {
  const said: Record<Side, Passage[]> = { request: [], response: [], other: [], unlabelled: [] };
  let side: Side = 'unlabelled';
  for (const passage of passages) {
    if (passage.kind === 'code' || passage.cells?.some(({ column }) => /^(?:field|property)/.test(column))) {
      said[side].push(passage);
      continue;
    }
    const text = passage.cells?.map((cell) => `${cell.column} ${cell.text}`).join('; ') ?? passage.text;
    // A field may be called `body` or `error`, so no cue counts between braces.
    const outside = text.replace(/\{[^{}]*\}|`\w*[a-z]\w*`/g, (found) => ' '.repeat(found.length));
    const part = (start: number, end?: number): Passage => ({
      ...passage,
      cells: undefined,
      text: text.slice(start, end),
      kind: start > 0 ? 'text' : passage.kind,
    });
    let from = 0;
    for (const { index, groups } of outside.matchAll(CUES)) {
      said[side].push(part(from, index));
      side = (['request', 'response'] as const).find((name) => groups?.[name]) ?? 'other';
      from = index;
    }
    said[side].push(part(from));
  }
  const [request, response] = [bodyOf(said.request, shapes), bodyOf(said.response, shapes)];
  // A body with no label is the answer to a GET, or else the request where a response follows it.
  const meant = method === 'GET' ? response : said.response.length > 0 && request;
  if (meant && meant.fields.length === 0) meant.fields = bracedFields(said.unlabelled);
  const prose = passages.map(({ text, kind }) => (kind === 'code' && !/^(?:HTTP|20\d)/.test(text) ? '' : text));
  return {
    statuses: [...new Set(prose.join('\n').match(SUCCESS)?.map(Number))],
    request,
    response,
    body: { fields: meant ? [] : bracedFields(said.unlabelled), shapes: [] },
    errorCodes: [...new Set(passages.flatMap(codesIn).map(({ code }) => code))],
  };
}

function bodyOf(passages: readonly Passage[], shapes: readonly Entity[]): Body {
  const text = passages.map((passage) => passage.text).join('\n');
  const words = new Set(text.match(/\w+/g));
  const named = shapes.filter(({ name }) => words.has(name));
  const quoted = [...text.matchAll(/`([A-Z][a-z]\w*)(?:\[\])?`/g)].map(([, name]) => name!);
  const uncued = passages.map((passage) => passage.text.replace(CUES, '')).join(' ');
  const fields = [fieldsIn(passages), enumeratedFields(uncued), named.flatMap((shape) => shape.fields)];
  return {
    type: /^\W*([A-Z][a-z]\w*(?:\[\])?)[`\s.;]*$/.exec(uncued)?.[1],
    fields: fields.find((some) => some.length > 0) ?? [],
    shapes: [...new Set([...named.map(({ name }) => name), ...quoted])],
  };
}
