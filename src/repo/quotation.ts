// A worker's claim about a file counts only when the words that it quotes really stand there.
import * as z from 'zod';
import { decode } from '../text/decode.ts';
import type { Draft } from './draft.ts';
import type { PathTest } from './paths.ts';

/** The fields of an answer that cite a place. */
export const quotationShape = {
  file: z.string().describe("The file's path from the root."),
  line: z.int().min(1).describe('The line where the quotation starts.'),
  quote: z.string().describe('A line or a few, copied exactly, with no line numbers and nothing left out.'),
};

export interface Quotation {
  file: string;
  line: number;
  quote: string;
}

/** `found` has the line where the words really start. `fault` is worded for the worker. */
export type QuotationCheck = { found: Quotation; fault?: undefined } | { found?: undefined; fault: string };

/** Models miscount lines, so a quotation this near its line is taken, and its line is corrected. */
const NEAR = 10;
const SHORTEST = 6;

const squeeze = (text: string): string => text.replace(/\s+/g, '');

export async function checkQuotation(draft: Draft, given: Quotation, hidden?: PathTest): Promise<QuotationCheck> {
  const file = given.file.trim().replace(/^\.\//, '');
  const bytes = hidden?.(file) ? undefined : await draft.bytes(file);
  if (!bytes) return { fault: `there is no file ${JSON.stringify(file)} to quote` };
  return checkQuotationIn(decode(bytes), { file, line: given.line, quote: given.quote });
}

export function checkQuotationIn(text: string, given: Quotation): QuotationCheck {
  const quote = given.quote.replace(/^\d+\t/gm, '').trim();
  if (squeeze(quote).length < SHORTEST) return { fault: 'the quotation is too short to prove anything' };
  const gap = (line: number): number => Math.abs(line - given.line);
  const [line] = linesQuoted(text, quote).sort((a, b) => gap(a) - gap(b));
  if (line === undefined) return { fault: `the quoted words are not in ${given.file}` };
  if (gap(line) > NEAR) return { fault: `the quoted words are at ${given.file}:${line}, not at line ${given.line}` };
  return { found: { file: given.file, line, quote } };
}

/** Each line where the quotation starts, however it is indented or wrapped. */
export function linesQuoted(text: string, quote: string): number[] {
  const lines = text.split('\n').map(squeeze);
  const [whole, wanted] = [lines.join(''), squeeze(quote)];
  const found: number[] = [];
  let at = wanted ? whole.indexOf(wanted) : -1;
  for (let i = 0, end = 0; at >= 0; i += 1) {
    end += lines[i]!.length;
    if (at >= end) continue;
    found.push(i + 1);
    at = whole.indexOf(wanted, end);
  }
  return found;
}
