/** One thing that `doctor` looked at. A `fault` would stop a job; a `warning` may not. Each comes with its fix. */
export type Check =
  | { name: string; status: 'ok' | 'skipped'; detail: string }
  | { name: string; status: 'warning' | 'fault'; detail: string; fix: string };
