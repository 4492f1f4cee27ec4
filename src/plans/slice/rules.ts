import { isUnder, type Passage, type Place, withBelow } from './passages.ts';

export interface Rule extends Place {
  /** Its own label, as in `BR-2`, or else `rule-N` by its position. */
  id: string;
  text: string;
}

const RULE_HEADING = /rule|invariant|validation|permission|edge case/i;
const LABEL = /^`?((?!US|S-?\d)[A-Z]{1,4}-?\d+)\b/;

/** The rules, permissions and edge cases of backend.md: its list items and rows, or else its sentences. */
export function readRules(backend: readonly Passage[]): Rule[] {
  const isListed = ({ kind, depth }: Passage): boolean => kind === 'row' || (kind === 'item' && depth < 2);
  const isLabelled = ({ kind, text }: Passage): boolean => kind !== 'code' && LABEL.test(text);
  const candidates = [
    backend.filter((passage) => isLabelled(passage) || (isListed(passage) && isUnder(passage, RULE_HEADING))),
    backend.filter(isListed),
    backend.filter((passage) => passage.kind === 'text' && isUnder(passage, RULE_HEADING)),
  ];
  const taken = new Set<string>();
  return (candidates.find((some) => some.length > 0) ?? []).map((passage, i) => {
    const label = LABEL.exec(passage.text)?.[1];
    const id = label && !taken.has(label) ? label : `rule-${i + 1}`;
    taken.add(id);
    const lines = passage.kind === 'text' ? [passage] : withBelow(passage);
    const text = passage.cells?.map((cell) => `${cell.column}: ${cell.text}`).join('; ');
    return { id, file: passage.file, line: passage.line, text: text ?? lines.map((line) => line.text).join(' ') };
  });
}
