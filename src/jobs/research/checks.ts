// What code holds a paper and its companions to.
import { blankOut } from '../../markdown/lines.ts';
import { nodesOf, parse, spanOf, tables } from '../../markdown/read.ts';
import { pageOf, urlsIn, withoutUrls } from '../../text/urls.ts';

const CITATION = /\[(\d{1,3}(?: ?[,–-] ?\d{1,3})*)\]/g;
const LIST_NUMBER = /^[#>*\s]{0,12}\d{1,2}[.)/](?= )/gm;
const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const UNITS: [unit: string, spelling: RegExp][] = [
  ['%', /^ ?(?:%|per ?cent\b)/i],
  ['times', /^(?:x\b| ?×| times\b|-?fold\b)/i],
  ['thousand', /^(?:k| thousand)\b/i],
  ['million', /^(?:M|mn| [Mm]illion)\b/],
  ['billion', /^(?:B|bn| [Bb]illion)\b/],
];
const NUMBER = new RegExp(
  String.raw`\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)*|(?<![\w.])\.\d+|` +
    String.raw`\b(?:(?:${TENS.join('|')})(?:[- ](?:${SMALL.slice(1, 10).join('|')}))?|${SMALL.join('|')})\b`,
  'gi',
);

interface Figure {
  /** The same for `1,200`, `1200` and `1200.0`. */
  value: string;
  unit?: string;
  written: string;
}

function valueOf(written: string): string {
  if (!/\d/.test(written)) {
    const worth = (word: string): number => (TENS.includes(word) ? 20 + 10 * TENS.indexOf(word) : SMALL.indexOf(word));
    return String(
      written
        .toLowerCase()
        .split(/[- ]/)
        .map(worth)
        .reduce((a, b) => a + b),
    );
  }
  const digits = written.replaceAll(',', '');
  return Number.isNaN(Number(digits)) ? digits : String(Number(digits));
}

/** Citations, addresses and the numbers of a list are no figures, and nor is a small number in words with no unit. */
export function numbersIn(text: string, { smallWords = false } = {}): Figure[] {
  const plain = withoutUrls(text).replace(CITATION, ' ').replace(LIST_NUMBER, ' ');
  return [...plain.matchAll(NUMBER)].flatMap(({ 0: number, index }) => {
    // The first end of a range such as "10 to 20%" has the unit of the second.
    const after = plain.slice(index + number.length, index + number.length + 30).replace(/^(?:[–-]| to )[\d.,]+/, '');
    const [unit, spelling] = UNITS.find(([, pattern]) => pattern.test(after)) ?? [];
    if (!smallWords && !unit && SMALL.slice(0, 11).includes(number.toLowerCase())) return [];
    return [{ value: valueOf(number), unit, written: number + (spelling?.exec(after)?.[0] ?? '') }];
  });
}

/** The numbers of a companion that the paper does not have. "42%" is not borne out by "42 teams". */
export function unsupportedNumbers(companion: string, paper: string): string[] {
  const known = numbersIn(paper, { smallWords: true });
  // A table may give the unit once, in its header.
  const cells = tables(paper).flatMap(({ rows }) => rows.flatMap((row) => row.cells.map(({ text }) => text)));
  const bare = cells.filter((cell) => /^[\d.,]+$/.test(cell)).map(valueOf);
  const isKnown = ({ value, unit }: Figure): boolean =>
    bare.includes(value) || known.some((figure) => figure.value === value && (!unit || figure.unit === unit));
  return [...new Set(numbersIn(companion).flatMap((figure) => (isKnown(figure) ? [] : figure.written)))];
}

/** The source numbers that a text cites, outside its code. */
export function citationsIn(text: string): number[] {
  const root = parse(text);
  const prose = blankOut(text, [...nodesOf(root, 'code'), ...nodesOf(root, 'inlineCode')].map(spanOf));
  const cited = [...prose.matchAll(CITATION)].flatMap(([, group = '']) => group.split(','));
  const numbers = cited.flatMap((range) => {
    const [first = 0, last = first] = range.split(/[–-]/).map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  return [...new Set(numbers)];
}

/** Addresses that no search returned, and markup that could load or hide something. */
export function markupFaults(text: string, sources: readonly { url: string }[]): string[] {
  const root = parse(`${text}\n\n# End`);
  const pages = new Set(sources.map(({ url }) => pageOf(url)));
  const targets = [...nodesOf(root, 'link'), ...nodesOf(root, 'definition')].map(({ url }) => url);
  const unknown = [...new Set([...urlsIn(text), ...targets])].filter((url) => !pages.has(pageOf(url)));
  const embedded = (['html', 'image', 'imageReference'] as const).some((type) => nodesOf(root, type).length > 0);
  return [
    ...unknown.map((url) => `${url} is not one of the sources. Take it out.`),
    ...(embedded ? ['Use no HTML and no images. Put a tag that you mean as text in backticks.'] : []),
    ...(root.children.at(-1)?.type === 'code' ? ['A code block is never closed.'] : []),
  ];
}
