import { InputError } from '../../../errors.ts';
import { findJson } from '../../../text/json.ts';
import { reportText } from '../../../text/report-text.ts';
import { readXml } from '../../../text/xml.ts';
import type { TrackedPaths } from '../report-paths.ts';
import { readCobertura } from './cobertura.ts';
import type { FileCoverage, Unit } from './file-coverage.ts';
import { readIstanbul } from './istanbul.ts';
import { readLcov } from './lcov.ts';

/** By tracked path. */
export type Coverage = ReadonlyMap<string, FileCoverage>;

/** Merges lcov, Cobertura and Istanbul JSON reports, told apart by content. What any of them saw run has run. */
export function readCoverage(reports: readonly { name: string; bytes: Uint8Array }[], paths: TrackedPaths): Coverage {
  const parts = new Map<string, FileCoverage[]>();
  for (const { name, bytes } of reports) {
    for (const file of readReport(name, reportText(bytes))) {
      const path = paths.resolve(file.path, name, file.folders);
      if (path && !parts.get(path)?.push(file)) parts.set(path, [file]);
    }
  }
  return new Map([...parts].map(([path, some]) => [path, merge(path, some)]));
}

function readReport(name: string, text: string): FileCoverage[] {
  try {
    if (/^[ \t]*SF:/m.test(text.slice(0, 10_000))) return readLcov(text);
    const [xml] = readXml(text, ['coverage']);
    if (xml?.find('packages')) return readCobertura(xml);
    if (/^(?:\{\s*\})?$/.test(text.trim())) return [];
    const [json] = xml ? [] : findJson(text);
    if (json?.value) return readIstanbul(json.value);
    throw new InputError('it is not a whole lcov, Cobertura or Istanbul JSON report. Have the tool write one of them.');
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot read ${name}: ${error.message}`) : error;
  }
}

function merge(path: string, parts: readonly FileCoverage[]): FileCoverage {
  const units = parts.flatMap((part) => part.units);
  // One run often writes several formats. Statements say more than lines, and must not be counted beside them.
  const statements = units.filter(({ column }) => column !== undefined);
  const methods = new Map<string, FileCoverage['methods'][number]>();
  for (const method of parts.flatMap((part) => part.methods)) {
    const key = `${method.name}:${method.units[0]?.line}`;
    methods.set(key, { ...method, units: sum([...(methods.get(key)?.units ?? []), ...method.units]) });
  }
  return {
    path,
    units: sum(statements.length > 0 ? statements : units),
    calls: sum(parts.flatMap((part) => part.calls)),
    methods: [...methods.values()],
  };
}

function sum(units: readonly Unit[]): Unit[] {
  const totals = new Map<string, Unit>();
  for (const unit of units) {
    const key = `${unit.line}:${unit.column}`;
    totals.set(key, { ...unit, hits: Math.max(0, unit.hits) + (totals.get(key)?.hits ?? 0) });
  }
  return [...totals.values()];
}
