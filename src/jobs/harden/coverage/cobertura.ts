import type { XmlElement } from '../../../text/xml.ts';
import { type FileCoverage, isSound, type Method, type Unit } from './file-coverage.ts';

/** Gives one entry for each class, so a file may come several times. */
export function readCobertura(root: XmlElement): FileCoverage[] {
  const folders = listed(root, 'sources').map((source) => source.text());
  return listed(root, 'packages')
    .flatMap((group) => listed(group, 'classes'))
    .map((type) => {
      const methods = listed(type, 'methods');
      const units = linesOf(type);
      return {
        path: type.attribute('filename') ?? '',
        folders,
        units: units.length > 0 ? units : methods.flatMap(linesOf),
        // Istanbul gives a method its number of calls, and one line: where it starts.
        calls: methods.flatMap((method) => (method.attribute('hits') ? linesOf(method).slice(0, 1) : [])),
        // Tools that do not measure complexity write 0 or NaN.
        methods: methods.map(toMethod).filter(({ complexity, units: own }) => complexity >= 1 && own.length > 0),
      };
    });
}

function listed(parent: XmlElement, list: string): XmlElement[] {
  return parent.find(list)?.children() ?? [];
}

function toMethod(method: XmlElement): Method {
  const complexity = Number(method.attribute('complexity')?.replace(',', '.'));
  return { name: method.attribute('name') ?? 'method', complexity, units: linesOf(method) };
}

function linesOf(element: XmlElement): Unit[] {
  return listed(element, 'lines')
    .map((line) => ({ line: Number(line.attribute('number')), hits: Number(line.attribute('hits')) }))
    .filter(isSound);
}
