/** What a coverage report says of one file. */
export interface FileCoverage {
  /** As the report spells it. */
  path: string;
  /** Folders that the path may be relative to. */
  folders?: string[];
  /** Statements, which have a column, or else lines. */
  units: Unit[];
  /** How often the functions that start on a line were called. */
  calls: Unit[];
  /** The functions whose complexity the report states. */
  methods: Method[];
}

export interface Unit {
  line: number;
  column?: number;
  hits: number;
}

export interface Method {
  name: string;
  complexity: number;
  units: Unit[];
}

/** Whether a report's figures for a line can be used. */
export function isSound({ line, hits }: Unit): boolean {
  return Number.isInteger(line) && line > 0 && Number.isFinite(hits);
}
