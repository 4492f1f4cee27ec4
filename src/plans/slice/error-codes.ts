import { isBorrowed } from './endpoints.ts';
import { cellOf, isUnder, type Passage, type Place } from './passages.ts';

export interface ErrorCode extends Place {
  code: string;
  /** The HTTP statuses that the contract gives it. */
  statuses: number[];
  /** It stands in the contract's list of errors, and not only under an endpoint. */
  listed: boolean;
  text: string;
}

export interface CodeMention {
  code: string;
  status?: number;
}

const STATUS = String.raw`(?<![\w.-])([45]\d\d)(?![\w-])`;
/** `TODO_NOT_FOUND` is a name anywhere. `FORBIDDEN`, `not_found` and `NotFound` are names only where they are quoted. */
const CODE = String.raw`(?:\b([A-Z][A-Z\d]*(?:_[A-Z\d]+)+)\b|[\`"']([A-Z]{4,}|[a-z]+(?:_[a-z\d]+)+)[\`"'])`;
const GAP = String.raw`(?:[\s\`"':=({→—–>-]|\b(?:HTTP|status|with|and|error|code)\b){0,12}?`;
const STATUS_FIRST = new RegExp(`${STATUS}${GAP}${CODE}`, 'g');
const STATUS_LAST = new RegExp(String.raw`${CODE}${GAP}${STATUS}`, 'g');
const AS_FIELD = /\b(?:code|error)["']?\s*:\s*["']([A-Z][A-Z\d_]{3,}|[a-z]+(?:_[a-z\d]+)+)["']/g;
const FIRST_WORD = /^(?:[45]\d\d\W+)?(?:`([A-Za-z][\w.-]+)`|([A-Z][A-Z\d_]{4,}|[a-z]+(?:_[a-z]+)+)\b)/;
const NOT_CODES = /^(?:GET|POST|PUT|PATCH|DELETE|JSON|HTTP|[a-z]+)$/;

/** The codes that a line plainly gives as error codes: beside a status, in a column of codes, or as a `code` field. */
export function codesIn(passage: Passage): CodeMention[] {
  const { text } = passage;
  const listed = /^`?([A-Za-z][\w.-]+)`?$/.exec(cellOf(passage, /^(?:error[ _])?code$|^error$/) ?? '')?.[1];
  const status = statusIn(cellOf(passage, /status|http/) ?? text);
  if (listed && (status || isUnder(passage, /error/i))) return [{ code: listed, status }];

  const before = [...text.matchAll(STATUS_FIRST)].map(([, number, a, b]) => ({
    code: a ?? b!,
    status: Number(number),
  }));
  const after = [...text.matchAll(STATUS_LAST)].map(([, a, b, number]) => ({ code: a ?? b!, status: Number(number) }));
  const fields = [...text.matchAll(AS_FIELD)].map(([, code]) => ({ code: code! }));
  // In "A (404) B (409)" a status belongs to the code before it, and in "404 A 409 B" to the code after it.
  const paired = after.length > before.length ? after : before;
  return [...paired, ...fields].filter(({ code }) => !NOT_CODES.test(code));
}

/** The contract's codes. Those from its list of errors come first, since that list settles their spelling. */
export function readErrorCodes(contract: readonly Passage[]): ErrorCode[] {
  const own = contract.filter((passage) => !isBorrowed(passage));
  const found = [
    ...own.filter(isInCatalogue).map((passage) => ({ passage, mentions: catalogued(passage) })),
    ...own.map((passage) => ({ passage, mentions: codesIn(passage) })),
  ];
  const codes = new Map<string, ErrorCode>();
  for (const { passage, mentions } of found) {
    for (const { code, status } of mentions) {
      const known = codes.get(code) ?? {
        code,
        statuses: [],
        listed: isInCatalogue(passage),
        file: passage.file,
        line: passage.line,
        text: passage.text,
      };
      if (status && !known.statuses.includes(status)) known.statuses.push(status);
      codes.set(code, known);
    }
  }
  return [...codes.values()];
}

/** Under a heading for errors that is not one endpoint's own. */
function isInCatalogue(passage: Passage): boolean {
  return isUnder(passage, /error/i) && !isUnder(passage, /[A-Z]{3}`? +`?\//);
}

function catalogued(passage: Passage): CodeMention[] {
  const plain = codesIn(passage);
  if (plain.length > 0) return plain;
  const [, quoted, bare] = FIRST_WORD.exec(passage.text) ?? [];
  const code = quoted ?? bare;
  const status = statusIn(passage.text);
  if (code && !NOT_CODES.test(code) && (status || /^[A-Z\d_]+$/.test(code))) return [{ code, status }];
  return (passage.text.match(/\b[A-Z][A-Z\d]*(?:_[A-Z\d]+)+\b/g) ?? []).map((name) => ({ code: name }));
}

function statusIn(text: string): number | undefined {
  return Number(new RegExp(STATUS).exec(text)?.[1]) || undefined;
}
