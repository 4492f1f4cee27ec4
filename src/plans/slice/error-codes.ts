import { isBorrowed } from './borrowed.ts';
import { cellOf, isUnder, type Passage, type Place, withBelow } from './passages.ts';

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
const NOT_CODES = /^(?:GET|POST|PUT|PATCH|DELETE|JSON|HTTP|(?:ERROR_)?CODE|\w*SNAKE_CASE|[a-z]+)$/;
/** A name such as MAIL_TIMEOUT_MS is a setting, whatever stands beside it. */
export const SETTING = /^(?:MAX|MIN|DEFAULT)_(?!.*ED$)|_(?:MS|SECONDS|MINUTES|HOURS|DAYS|BYTES|TTL|ENABLED)$/;
const ABOUT_ERRORS = /error|\bfailures\b|failure codes/i;
const DECLARES_CODES = /^(?:export )?(?:const )?(?:enum|type|const) \w*(?:error_?codes?|errors?)\b/i;
const DECLARED_CODE = /["']([A-Z][A-Z\d_]{3,}|[a-z]+(?:_[a-z\d]+)+)["']|^([A-Z][A-Z\d_]{3,}) *(?:[:,]|$)/g;

/** The codes that a line plainly gives as error codes: beside a status, in a column of codes, or as a `code` field. */
export function codesIn(passage: Passage): CodeMention[] {
  const { text } = passage;
  const listed = /^`?([A-Za-z][\w.-]+)`?$/.exec(cellOf(passage, /^(?:error[ _])?code$|^error$/) ?? '')?.[1];
  const status = statusIn(cellOf(passage, /status|http/) ?? text);
  if (listed && (status || isUnder(passage, ABOUT_ERRORS))) return [{ code: listed, status }];

  const before = [...text.matchAll(STATUS_FIRST)].map(([, number, a, b]) => ({
    code: a ?? b!,
    status: Number(number),
  }));
  const after = [...text.matchAll(STATUS_LAST)].map(([, a, b, number]) => ({ code: a ?? b!, status: Number(number) }));
  const fields = [...text.matchAll(AS_FIELD)].map(([, code]) => ({ code: code! }));
  // In "A (404) B (409)" a status belongs to the code before it, and in "404 A 409 B" to the code after it.
  const paired = after.length > before.length ? after : before;
  return [...paired, ...fields].filter(({ code }) => !NOT_CODES.test(code) && !SETTING.test(code));
}

/** The contract's codes. Those from its list of errors come first, since that list settles their spelling. */
export function readErrorCodes(contract: readonly Passage[]): ErrorCode[] {
  const own = contract.filter((passage) => !isBorrowed(passage));
  const found = [
    ...own.filter(isInCatalogue).map((passage) => ({ passage, mentions: catalogued(passage), listed: true })),
    ...own.flatMap(declaredCodes).map((passage) => ({ passage, mentions: declared(passage), listed: true })),
    ...own.map((passage) => ({ passage, mentions: codesIn(passage), listed: false })),
  ];
  const codes = new Map<string, ErrorCode>();
  for (const { passage, mentions, listed } of found) {
    for (const { code, status } of mentions) {
      const known = codes.get(code) ?? {
        code,
        statuses: [],
        listed,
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
  return isUnder(passage, ABOUT_ERRORS) && !isUnder(passage, /[A-Z]{3}`? +`?\//);
}

function catalogued(passage: Passage): CodeMention[] {
  const plain = codesIn(passage);
  if (plain.length > 0) return plain;
  const [, quoted, bare] = FIRST_WORD.exec(passage.text) ?? [];
  const code = quoted ?? bare;
  const own = passage.kind === 'heading' || passage.kind === 'item' ? withBelow(passage).slice(0, 3) : [passage];
  const status = statusIn(own.map(({ text }) => text).join(' '));
  if (code && !NOT_CODES.test(code) && (status || /^[A-Z\d_]+$/.test(code))) return [{ code, status }];
  const names = passage.text.match(/\b[A-Z][A-Z\d]*(?:_[A-Z\d]+)+\b/g) ?? [];
  return names.filter((name) => !NOT_CODES.test(name) && !SETTING.test(name)).map((name) => ({ code: name }));
}

/** The lines of an enum or a union of error codes, given any line. Only its first has them. */
function declaredCodes(opening: Passage): Passage[] {
  if (opening.kind !== 'code' || !DECLARES_CODES.test(opening.text)) return [];
  const lines = [opening];
  for (
    let line = opening.next;
    line && line.block === opening.block && /^[|"'A-Z/]/.test(line.text);
    line = line.next
  ) {
    lines.push(line);
  }
  return lines;
}

function declared({ text }: Passage): CodeMention[] {
  return [...text.matchAll(DECLARED_CODE)].map(([, a, b]) => ({ code: a ?? b!, status: statusIn(text) }));
}

function statusIn(text: string): number | undefined {
  return Number(new RegExp(STATUS).exec(text)?.[1]) || undefined;
}
