/** Where on GitHub a job can be asked for. `repository` is a schedule, or a dispatch with no number. */
export type Place = 'issue' | 'open-pull-request' | 'merged-pull-request' | 'repository';

export interface OptionSpec {
  help: string;
  /** The name of its value, as in `--approve NODE`. A flag has none. */
  value?: string;
  /** May be given several times. */
  repeats?: boolean;
  /** Its value is a path on the user's machine, which the CLI reads: the job gets the text. Refused on GitHub. */
  readsFile?: boolean;
}

/** What every door needs to know about a job. Labels, comments, CLI help and the docs checks follow from it. */
export interface JobSpec {
  name: string;
  summary: string;
  places: readonly Place[];
  /** What follows the name, for help, as in `[NAME]` or `<TEXT...>`. Without it, the job takes no words. */
  argument?: string;
  /** By long name, without the dashes. */
  options?: Readonly<Record<string, OptionSpec>>;
  /** Also runs unasked when a pull request whose head branch starts with this is merged. */
  onMergeOf?: string;
  /** Runs the repository's own commands, so it needs the sandbox and never runs on a fork's pull request. */
  runsCode?: boolean;
}

export interface JobArguments {
  /** What was given besides options, word by word. */
  words: string[];
  /** By long name: `true` for a flag, a list where the option repeats, else its text. */
  options: Readonly<Record<string, true | string | string[] | undefined>>;
}
