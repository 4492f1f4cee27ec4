// Sound plans in several styles. Each is one text file, in which a line like `==> plan.md <==` starts a file.
import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('styles/', import.meta.url);

function filesOf(name: string): Record<string, string> {
  const parts = readFileSync(new URL(name, FOLDER), 'utf8').split(/^==> (\S+) <==\n/m);
  return Object.fromEntries(parts.flatMap((part, i) => (i % 2 === 1 ? [[part, parts[i + 1]]] : [])));
}

export const STYLES = Object.fromEntries(readdirSync(FOLDER).map((name) => [name.replace('.txt', ''), filesOf(name)]));
