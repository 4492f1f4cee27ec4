import { readReports } from '../../src/suite/reports/read.ts';

export const ROOT = '/work space/repo';

/** Reads texts, bytes or JSON values as the reports of one run. */
export function read(...reports: unknown[]) {
  const bytesOf = (report: unknown) =>
    report instanceof Uint8Array ? report : Buffer.from(typeof report === 'string' ? report : JSON.stringify(report));
  return readReports(
    reports.map((report) => ({ name: 'the-report', bytes: bytesOf(report) })),
    ROOT,
  );
}

/** One line for each test and suite error, with its marks. */
export function outline(...reports: unknown[]) {
  const { tests, suiteErrors } = read(...reports);
  const marks = (test) => ['placeholder', 'expectedFailure', 'flaky'].filter((mark) => test[mark]);
  return [
    ...tests.map((test) => `${[test.status, ...marks(test)].join(' ')}: ${test.id}`),
    ...suiteErrors.map(({ id }) => `error: ${id}`),
  ];
}
