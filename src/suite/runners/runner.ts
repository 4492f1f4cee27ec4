/** A repository's tracked files. */
export interface ProjectFiles {
  paths: readonly string[];
  read: (path: string) => Promise<string | undefined>;
}

/** The `suite` settings for a project that has none. */
export interface DetectedRunner {
  runner: string;
  command: string;
  /** Without it, standard output is read. */
  report?: string;
  /** Holds `{name}` or `{file}`, which the caller quotes for the shell. */
  one?: string;
  setup?: string;
}
