// Reads the XML of test and coverage reports. An element holds only slices of the source, and is decoded on demand:
// fast-xml-parser, which copies everything, took 6 s over 100,000 TRX results and 2 GB over a 54 MB log.
import { InputError } from '../errors.ts';

const DEEPEST = 100;
const TAG = /<(\/?)([^\s<>/!?]+)((?:\s+[^\s=<>/]+\s*=\s*(?:"[^"]*"|'[^']*')){0,500})\s*(\/?)>/y;
/** What opens and closes the parts in which `<` starts no tag. */
const RAW_PARTS = Object.entries({ '<![CDATA[': ']]>', '<!--': '-->', '<?': '?>' });
const NAMED_CHARACTERS: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export class XmlElement {
  elements: XmlElement[] | undefined;
  /** All that stands between its tags, as written. */
  content = '';

  constructor(
    readonly tag: string,
    private readonly rawAttributes: string,
  ) {}

  attribute(name: string): string | undefined {
    if (!this.rawAttributes.includes(name)) return undefined;
    const match = attributePattern(name).exec(this.rawAttributes);
    return match ? unescapeXml(match[1] ?? match[2] ?? '') : undefined;
  }

  /** The child elements in order: all, or those with one of these tags. */
  children(...tags: string[]): XmlElement[] {
    return this.elements?.filter(({ tag }) => tags.length === 0 || tags.includes(tag)) ?? [];
  }

  /** The first element down a path of tags. */
  find(...path: string[]): XmlElement | undefined {
    return path.reduce<XmlElement | undefined>((parent, tag) => parent?.elements?.find((e) => e.tag === tag), this);
  }

  /** Its text, with that of its children. */
  text(): string {
    const pieces = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<[^>]*>|([^<]+)/gs;
    return this.content.replace(pieces, (_all, raw?: string, text?: string) => raw ?? unescapeXml(text ?? '')).trim();
  }
}

const attributePatterns = new Map<string, RegExp>();

/** Steps over whole values, so that it never matches inside one. */
function attributePattern(name: string): RegExp {
  const known = attributePatterns.get(name);
  if (known) return known;
  const pattern = new RegExp(`^(?:[^"']*(?:"[^"]*"|'[^']*'))*?\\s+${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  attributePatterns.set(name, pattern);
  return pattern;
}

/** Where the next element with one of these tags opens, outside any comment, or -1. */
export function findXml(text: string, tags: readonly string[], from = 0): number {
  const pattern = new RegExp(`<!--|<(?:${tags.join('|')})(?=\\s+[\\w:.-]+\\s*=|\\s*/>|\\s*>\\s*(?:<|$))`, 'g');
  let commentsClose = true;
  pattern.lastIndex = from;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0] !== '<!--') return match.index;
    const end: number = commentsClose ? text.indexOf('-->', match.index) : -1;
    commentsClose = end >= 0;
    if (commentsClose) pattern.lastIndex = end;
  }
  return -1;
}

/** The documents with one of these root tags, whatever stands around them. Nothing is ever expanded or fetched. */
export function readXml(text: string, tags: readonly string[]): XmlElement[] {
  const roots: XmlElement[] = [];
  let start = findXml(text, tags);
  if (start > 0 && text.lastIndexOf('<!ENTITY', start) >= 0) {
    throw new InputError('it declares XML entities, which are refused. Remove its DOCTYPE.');
  }
  while (start >= 0) {
    const { root, end } = readElement(text, start);
    roots.push(root);
    start = findXml(text, tags, end);
  }
  return roots;
}

function readElement(text: string, start: number): { root: XmlElement; end: number } {
  const open: { element: XmlElement; contentStart: number }[] = [];
  let end: number;
  for (let at = start; at >= 0; at = text.indexOf('<', end)) {
    TAG.lastIndex = at;
    const match = TAG.exec(text);
    if (!match) {
      end = endOfRawPart(text, at);
      continue;
    }
    const [whole, closes, tag = '', attributes = '', isEmpty] = match;
    end = at + whole.length;
    if (!closes) {
      const element = new XmlElement(tag, attributes);
      const parent = open.at(-1)?.element;
      if (parent) (parent.elements ??= []).push(element);
      if (open.push({ element, contentStart: end }) > DEEPEST) {
        throw new InputError(`its XML is nested past the limit of ${DEEPEST} levels. Give a flatter report.`);
      }
    }
    if (closes || isEmpty) {
      const closed = open.pop();
      if (closed?.element.tag !== tag) throw malformed(text, at);
      closed.element.content = text.slice(closed.contentStart, at);
      if (open.length === 0) return { root: closed.element, end };
    }
  }
  throw malformed(text, text.length);
}

function endOfRawPart(text: string, at: number): number {
  const [opening = '', closing] = RAW_PARTS.find(([some]) => text.startsWith(some, at)) ?? [];
  const end = closing ? text.indexOf(closing, at + opening.length) : -1;
  if (end < 0) throw malformed(text, at);
  return end;
}

function malformed(text: string, at: number): InputError {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < at; end = text.indexOf('\n', end + 1)) line++;
  return new InputError(
    `its XML is malformed or cut short at line ${line}. Check that the run finished, and write it again.`,
  );
}

function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#(x[\da-fA-F]{1,6}|\d{1,7})|(lt|gt|amp|quot|apos));/g,
    (whole, code?: string, name?: string) => {
      if (name) return NAMED_CHARACTERS[name] ?? whole;
      const point = Number(`0${code}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
    },
  );
}
