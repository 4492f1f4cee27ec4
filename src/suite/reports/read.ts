import { InputError } from '../../errors.ts';
import { findJson } from '../../text/json.ts';
import { reportText } from '../../text/report-text.ts';
import { findXml, readXml } from '../../text/xml.ts';
import { ctrf } from './formats/ctrf.ts';
import { GO_EVENT, readGo } from './formats/go.ts';
import { jest } from './formats/jest.ts';
import { readJunit } from './formats/junit.ts';
import { mocha } from './formats/mocha.ts';
import { playwright } from './formats/playwright.ts';
import { scenarios } from './formats/scenarios.ts';
import { readTap, TAP_LINE, TAP_VERSION } from './formats/tap.ts';
import { readTrx } from './formats/trx.ts';
import { identify } from './identify.ts';
import { merge, type Reading } from './reading.ts';
import type { Results } from './results.ts';

/** In bytes, for all the files of one run together. */
export const LARGEST_REPORT = 128 * 2 ** 20;

const XML_ROOTS = ['testsuites', 'testsuite', 'TestRun'];
const JSON_FORMATS = [jest, mocha, playwright, ctrf, scenarios];
/** The keys that JSON reports open with, to tell a broken report from a broken log line. */
const JSON_OPENING = /^\{\s*"(?:num\w+TestSuites|testResults|reportFormat|scenarios|(?:stats|summary)":\s*\{\s*"\w+)"/;

export interface ReportSource {
  /** What an error calls it: a path, or "standard output". */
  name: string;
  bytes: Uint8Array;
}

/** Merges the reports of one run, each in any known format. Paths under `root` become relative to it. */
export function readReports(sources: readonly ReportSource[], root?: string): Results {
  let size = 0;
  const readings = sources.map(({ name, bytes }) => {
    try {
      if ((size += bytes.length) > LARGEST_REPORT) {
        throw new InputError(`the run's reports are over the limit of ${LARGEST_REPORT / 2 ** 20} MiB. Log less.`);
      }
      return readReport(reportText(bytes));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Cannot read ${name}: ${error.message}`) : error;
    }
  });
  return identify(merge(readings), root);
}

/** One format can quote another in a message or a log, so the one that starts first is the report. */
function readReport(text: string): Reading {
  const [first] = [
    { start: findXml(text, XML_ROOTS), read: readXmlReports },
    { start: text.search(TAP_VERSION), read: readTap },
    { start: text.search(GO_EVENT), read: readGo },
  ]
    .filter(({ start }) => start >= 0)
    .sort((a, b) => a.start - b.start);

  const json = readJsonReports(text, first?.start ?? text.length);
  if (json.length > 0) return merge(json);
  if (first) return first.read(text);
  if (TAP_LINE.test(text)) return readTap(text);
  if (!text.trim()) throw new InputError('it is empty. Check that the test command ran and wrote its report.');
  throw new InputError(
    'it holds no whole test report in a known format. Have the runner write JUnit XML, TAP, TRX, CTRF, ' +
      'a scenario report, or the JSON of Jest, Vitest, Mocha, Playwright or go test.',
  );
}

function readXmlReports(text: string): Reading {
  return merge(readXml(text, XML_ROOTS).map((root) => (root.tag === 'TestRun' ? readTrx(root) : readJunit(root))));
}

/** There are several when one command runs the tests of several packages. The first must start before `limit`. */
function readJsonReports(text: string, limit: number): Reading[] {
  const readings: Reading[] = [];
  for (const { start, value } of findJson(text)) {
    if (start >= limit && readings.length === 0) break;
    if (!value && JSON_OPENING.test(text.slice(start, start + 100))) {
      throw new InputError('its JSON is malformed or cut short. Check that the run finished, and write it again.');
    }
    const format = value && JSON_FORMATS.find(({ matches }) => matches(value));
    if (format) readings.push(format.read(value));
  }
  return readings;
}
