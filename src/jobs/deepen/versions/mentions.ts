// What a plan's own text says about libraries.

/** Technologies that plans name without any manifest listing them. */
const WELL_KNOWN =
  `Angular Astro Bun Deno Django Docker Elasticsearch Electron FastAPI Flask Flutter GraphQL Kafka Kotlin
  Kubernetes Laravel MongoDB MySQL Next.js Node.js Nuxt PHP Playwright PostgreSQL Postgres Prisma Python RabbitMQ Rails
  React Redis Ruby Rust SQLite Stripe Supabase Svelte Tailwind Terraform TypeScript Vite Vue`.split(/\s+/);

/** Package names that are also everyday words. In lower-case prose they are taken for the word. */
const EVERYDAY = new Set(
  `async base build cache click config cookie core debug events express file form global got history http json link log
  module next once open path process request requests resolve router schema send serve server should state test time
  types url util validator`.split(/\s+/),
);

const VERSION = String.raw`\d+(?:\.(?:\d+|x))*`;
/** Not the "5" of "React 5 times", nor of "Redis 50ms". */
const NO_QUANTITY = String.raw`(?![\w%]|\.\d| ?(?:times|ms|sec|min|hour|day|[KMG]B)\w*)`;
const PINNED = new RegExp(
  String.raw`(?<![\w@/.:-])((?:@[\w.-]+/)?[a-z][\w.-]*)(?:@[\^~]?|==)\d+(?:\.(?:\d+|x)){0,2}(?![\w]|\.\d)`,
  'g',
);
const TITLED = /(?<![\w@/.-])([A-Z][A-Za-z]+(?:\.js)?) (?:v\d+\.[\dx]|\d+\.(?:x|\d+\.\d+\b(?!\.\d)))/g;
const NO_LIBRARY =
  /^(?:step|phase|section|task|version|release|plan|since|from|to|in|on|as|the|before|after|until|tag|with|use|for|see)$/i;

interface Mention {
  times: number;
  /** The versions that the text gives it, as in `18` or `>=2.1`. */
  versions: string[];
}

/** The names that a package goes by: `github.com/go-chi/chi/v5` is also `chi`, and `laravel/framework` is `laravel`. */
function aliasesOf(name: string): string[] {
  const parts = name
    .replace(/\/v\d+$/, '')
    .replace(/^@/, '')
    .split('/');
  if (parts.length === 1) return [name];
  if (/^(?:core|framework|client|sdk)$/.test(parts.at(-1)!)) return [name, parts.at(-2)!];
  return parts[0]!.includes('.') ? [name, parts.at(-1)!] : [name];
}

/** One spelling for `Next.js`, `next`, `typing_extensions` and `typing-extensions`. */
export function keyOf(name: string): string {
  return name.toLowerCase().replace(/\.js$/, '').replaceAll('_', '-');
}

export const keysOf = (name: string): string[] => aliasesOf(name).map(keyOf);

export function mentionOf(name: string, text: string): Mention {
  const spellings = keysOf(name).map((key) => key.replace(/[^\w/@]/g, (c) => (c === '-' ? '[-_ ]' : `\\${c}`)));
  const pattern = new RegExp(
    String.raw`(?<![\w@/.-])(${spellings.join('|')})(\.?js)?(?![\w-])` +
      String.raw`(?:[\`*"']{0,2}(?:@|: ["']?| \(| version | \| | ?(?=[=>~]))? ?((?:[=>~]=|[\^~v])?${VERSION}\+?)${NO_QUANTITY})?`,
    'gi',
  );
  const found = [...text.matchAll(pattern)].filter(({ 1: word = '', 2: suffix, index }) => {
    if (suffix || !EVERYDAY.has(word.toLowerCase())) return true;
    const [before, after] = [text.slice(Math.max(0, index - 2), index), text.slice(index + word.length)];
    const isName = /^[A-Z]/.test(word) && (/[a-z,] /.test(before) || /^ v?\d/.test(after));
    return isName || /^(?:[`'"]|@\W?\d|==\d)/.test(after);
  });
  const versions = found.flatMap(({ 3: version }) => version?.replace(/^(?:v|==)/, '') ?? []);
  return { times: found.length, versions: [...new Set(versions)] };
}

/** Names that the text itself marks as libraries: well-known ones, and any that it gives a version. */
export function namedIn(text: string): string[] {
  const versioned = [...text.matchAll(PINNED), ...text.matchAll(TITLED)].map(([, name = '']) => name);
  const known = WELL_KNOWN.filter(
    (name) => text.includes(name) && !(name === 'Postgres' && text.includes('PostgreSQL')),
  );
  return [...known, ...versioned.filter((name) => !NO_LIBRARY.test(name) && name.length > 1)];
}
