import * as z from 'zod';
import { checkShape } from '../../../text/json.ts';
import type { FileCoverage } from './file-coverage.ts';

const span = z.object({ start: z.object({ line: z.number(), column: z.number().nullish() }) });
const counts = z.record(z.string(), z.number().nullable());

const shape = z.record(
  z.string(),
  z.object({
    path: z.string().optional(),
    statementMap: z.record(z.string(), span),
    s: counts,
    fnMap: z.record(z.string(), z.object({ decl: span.optional(), loc: span })).default({}),
    f: counts.default({}),
  }),
);

/** `coverage-final.json`. */
export function readIstanbul(value: unknown): FileCoverage[] {
  return Object.entries(checkShape(shape, value, 'Istanbul JSON (coverage-final.json)')).map(([path, file]) => ({
    path: file.path ?? path,
    units: Object.entries(file.statementMap).map(([id, { start }]) => ({
      line: start.line,
      column: start.column ?? undefined,
      hits: file.s[id] ?? 0,
    })),
    calls: Object.entries(file.fnMap).map(([id, { decl, loc }]) => ({
      line: (decl ?? loc).start.line,
      hits: file.f[id] ?? 0,
    })),
    methods: [],
  }));
}
