/** One fault in a plan. `file` is a name such as `shared.md`, and the message says what to do. */
export interface Problem {
  file: string;
  line: number;
  message: string;
}
