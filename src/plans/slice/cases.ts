import { type Passage, passagesOf, type Place, sourceOfAll, withBelow } from './passages.ts';

/** One Given/When/Then case of a session plan. */
export interface Case extends Place {
  /** As in `TC-1`. */
  id: string;
  title: string;
  type: string | undefined;
  text: string;
}

const OPENS = /^[^A-Za-z]{0,8}TC-?(\d+)\b[\s`:.)|—–-]*(.*)$/;
const TYPE = /(?:[([|]|^type:)\s*(happy|error|regression|edge)\b/i;

export function readCases(file: string, text: string): Case[] {
  const opens = (passage: Passage): boolean => passage.kind !== 'code' && OPENS.test(passage.text);
  const openings = passagesOf(file, text).filter(opens);
  const headings = openings.filter(({ kind }) => kind === 'heading');
  const cases = new Map<string, Case>();
  for (const passage of headings.length > 0 ? headings : openings) {
    const [, number, title = ''] = OPENS.exec(passage.text) ?? [];
    const id = `TC-${Number(number)}`;
    const own = withBelow(passage, opens);
    const type = own.map((line) => TYPE.exec(line.text)?.[1]?.toLowerCase()).find(Boolean);
    if (!cases.has(id)) cases.set(id, { id, title, type, file, line: passage.line, text: sourceOfAll(own) });
  }
  return [...cases.values()];
}
