import { parseEnv } from 'node:util';
import type { PathTest } from '../paths.ts';

/** A shorter line is too common to give anything away. */
const SHORTEST_LINE = 12;
const MASK = '[hidden]';

/**
 * The suite may read hidden and untracked files, and may print them in a stack trace or a code frame. This takes their
 * lines and paths out of what a worker is shown. It does not stop code that encodes them first.
 */
export class Concealer {
  readonly #byStart = new Map<string, string[]>();

  constructor(
    private readonly root: string,
    private readonly hidden: PathTest,
  ) {}

  addFile(text: string): void {
    for (const line of new Set(text.split('\n').map((one) => one.trim()))) {
      if (line.length < SHORTEST_LINE) continue;
      const start = line.slice(0, SHORTEST_LINE);
      const lines = this.#byStart.get(start);
      if (lines) lines.push(line);
      else this.#byStart.set(start, [line]);
    }
  }

  /** Gives the variables that the file sets. */
  addDotenv(text: string): Record<string, string> {
    const variables = parseEnv(text) as Record<string, string>;
    this.addFile([text, ...Object.values(variables)].join('\n'));
    return variables;
  }

  conceal(text: string): string {
    let shown = '';
    let from = 0;
    for (let at = 0; this.#byStart.size > 0 && at < text.length; at++) {
      const found = this.#byStart.get(text.slice(at, at + SHORTEST_LINE))?.filter((line) => text.startsWith(line, at));
      if (!found?.length) continue;
      shown += text.slice(from, at) + MASK;
      from = at + Math.max(...found.map((line) => line.length));
      at = from - 1;
    }
    return (shown + text.slice(from))
      .replaceAll(`file://${this.root}/`, '')
      .replaceAll(`${this.root}/`, '')
      .replace(/[\p{L}\p{N}_.@/-]+/gu, (word) =>
        /[./]/.test(word) && this.hidden(word.replace(/^[./]*\//, '')) ? MASK : word,
      );
  }
}
