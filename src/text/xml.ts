import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError, messageOf } from '../errors.ts';

const DEEPEST = 100;
const NAMED_CHARACTERS: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

type RawNode = Record<string, unknown> & { ':@'?: Record<string, string> };

export class XmlElement {
  readonly tag: string;
  readonly #node: RawNode;

  constructor(node: RawNode) {
    this.#node = node;
    this.tag = Object.keys(node)[0] ?? '';
  }

  attribute(name: string): string | undefined {
    const value = this.#node[':@']?.[name];
    return value && unescapeXml(value);
  }

  /** The child elements in order: all, or those with one of these tags. */
  children(...tags: string[]): XmlElement[] {
    return this.#content()
      .filter((node) => (tags.length ? tags.some((tag) => tag in node) : !('#text' in node || '#cdata' in node)))
      .map((node) => new XmlElement(node));
  }

  /** The first element down a path of tags. */
  find(...path: string[]): XmlElement | undefined {
    return path.reduce<XmlElement | undefined>((element, tag) => element?.children(tag)[0], this);
  }

  text(): string {
    const piece = (node: RawNode): string => {
      if (typeof node['#text'] === 'string') return unescapeXml(node['#text']);
      return (node['#cdata'] as { '#text': string }[] | undefined)?.[0]?.['#text'] ?? '';
    };
    return this.#content().map(piece).join('').trim();
  }

  #content(): RawNode[] {
    return this.#node[this.tag] as RawNode[];
  }
}

function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-f]{1,6}|\d{1,7})|(lt|gt|amp|quot|apos));/gi, (whole, code?: string, name = '') => {
    if (!code) return NAMED_CHARACTERS[name as string] ?? whole;
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

/** Where the first element with one of these tags opens, outside any comment, or -1. */
export function findXml(text: string, tags: readonly string[]): number {
  const pattern = new RegExp(`<!--|<(?:${tags.join('|')})(?=\\s+[\\w:.-]+\\s*=|\\s*/>|\\s*>\\s*(?:<|$))`, 'g');
  let lastCommentEnd: number | undefined;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0] !== '<!--') return match.index;
    lastCommentEnd ??= text.lastIndexOf('-->');
    if (match.index < lastCommentEnd) pattern.lastIndex = text.indexOf('-->', match.index);
  }
  return -1;
}

/**
 * The documents with one of these root tags, whatever stands before and after them. Declared entities are refused,
 * so nothing is ever expanded or fetched.
 */
export function readXml(text: string, tags: readonly string[]): XmlElement[] {
  const start = findXml(text, tags);
  if (start < 0) return [];
  if (text.slice(0, start).includes('<!ENTITY')) {
    throw new InputError('it declares XML entities, which are refused. Remove its DOCTYPE.');
  }
  const closings = tags.map((tag) => text.lastIndexOf(`</${tag}`));
  const closing = text.indexOf('>', Math.max(start, ...closings)) + 1;
  const end = closing && findXml(text.slice(closing), tags) < 0 ? closing : text.length;
  const xml = `<all>${text.slice(start, end).replace(/<\?xml [^<>]*>/g, '')}</all>`;
  return parse(xml).children(...tags);
}

function parse(xml: string): XmlElement {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    cdataPropName: '#cdata',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: DEEPEST,
    jPath: false,
  });
  try {
    const [root = {}] = parser.parse(xml) as RawNode[];
    const verdict = XMLValidator.validate(xml, { allowBooleanAttributes: true });
    if (verdict !== true) throw new Error(verdict.err.msg);
    return new XmlElement(root);
  } catch (error) {
    if (/nested tags/i.test(messageOf(error))) {
      throw new InputError(`its XML is nested past the limit of ${DEEPEST} levels. Give a flatter report.`);
    }
    throw new InputError('its XML is malformed or cut short. Check that the run finished, and write it again.');
  }
}
