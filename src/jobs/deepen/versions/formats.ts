// One reader for each lock file and manifest. Only names and versions are wanted, so most are a single pattern.
import { parse as parseYaml } from 'yaml';

type Pair = [name: string, version: string];
type Reader = (text: string) => Pair[];
type Table = Record<string, unknown>;

interface Format {
  file: RegExp;
  source: 'lock' | 'manifest';
  read: Reader;
}

const entriesOf = (table: unknown): [string, unknown][] => Object.entries((table as Table | undefined) ?? {});

/** A version that is given alone, or as the `version` of an object. */
function versionOf(value: unknown): string {
  const version = typeof value === 'object' ? (value as Table | null)?.version : value;
  return typeof version === 'string' || typeof version === 'number' ? String(version) : '';
}

function matches(pattern: RegExp): Reader {
  return (text) => [...text.matchAll(pattern)].map(([, name = '', version = '']) => [name, version.trim()]);
}

function tables(parse: (text: string) => unknown, ...keys: string[]): Reader {
  return (text) => {
    const data = parse(text) as Table;
    return keys.flatMap((key) => entriesOf(data[key]).map(([name, value]): Pair => [name, versionOf(value)]));
  };
}

function npmLock(text: string): Pair[] {
  const { packages } = JSON.parse(text) as Table;
  if (!packages) return tables(JSON.parse, 'dependencies')(text);
  // A copy nested under another package is that package's own, and not what the project imports.
  return entriesOf(packages).flatMap(([path, value]): Pair[] => {
    const [, name, nested] = path.split('node_modules/');
    return name && !nested ? [[name, versionOf(value)]] : [];
  });
}

function composerLock(text: string): Pair[] {
  const data = JSON.parse(text) as Record<string, { name: string; version: string }[] | undefined>;
  return [...(data.packages ?? []), ...(data['packages-dev'] ?? [])].map(({ name, version }) => [name, version]);
}

/** The lines `name = "1"` and `name = { version = "1" }` of every TOML table that lists dependencies or packages. */
function tomlDependencies(text: string): Pair[] {
  const line = matches(/^"?([\w.-]+?)"?(?:\.workspace)? *= *(?:"([^"]*)"|true|\{)/gm);
  const inline = (table: string): string => table.replace(/\{[^\n]*?\bversion *= *("[^"]*")/g, '$1');
  return text.split(/^(?=\[)/m).flatMap((table) => {
    const own = /^\[[^\]\n]*dependencies\.([\w-]+)\]/.exec(table)?.[1];
    if (own && !table.startsWith('[project')) return [[own, /^version *= *"([^"]*)"/m.exec(table)?.[1] ?? '']];
    return /^\[[^\]\n]*(?:dependencies|packages)\]/.test(table) ? line(inline(table)) : [];
  });
}

const requirements = matches(/^([A-Za-z][\w.-]*)(?:\[[^\]\n]*\])? *([<>=~!][^;#\\\n]*)?(?=[;#\\ ]|$)/gm);

function pyproject(text: string): Pair[] {
  const lists = text.split(/^(?=\[)/m).flatMap((table) => {
    if (/^\[(?:dependency-groups|project\.optional-dependencies)\]/.test(table)) return [table];
    return table.match(/^(?:dev-)?dependencies *= *\[(?:"[^"\n]*"|'[^'\n]*'|[^\]"'])*/gm) ?? [];
  });
  const quoted = [...lists.join('\n').matchAll(/"([^"\n]*)"|'([^'\n]*)'/g)].map((found) => found[1] ?? found[2]);
  return [...requirements(quoted.join('\n')), ...tomlDependencies(text)];
}

function pom(text: string): Pair[] {
  const property = (name: string): string => text.split(`<${name}>`)[1]?.split('<')[0] ?? '';
  const read = matches(/<artifactId>([^<]+)<\/artifactId>(?:\s*<version>([^<]+))?/g);
  return (text.match(/<(dependency|parent)>[^]*?<\/\1>/g) ?? [])
    .flatMap(read)
    .map(([name, version]) => [name, version.replace(/\$\{(.+)\}/, (_all, key: string) => property(key))]);
}

const lock = (file: RegExp, read: Reader): Format => ({ file, source: 'lock', read });
const manifest = (file: RegExp, read: Reader): Format => ({ file, source: 'manifest', read });

/** `file` is tested against a file's name, and `read` gets text with LF line ends. */
export const FORMATS: readonly Format[] = [
  lock(/^(?:package-lock|npm-shrinkwrap)\.json$/, npmLock),
  lock(/^pnpm-lock\.yaml$/, matches(/^ {2}['"]?\/?((?:@[\w.-]+\/)?[\w.-]+)[@/](\d[\w.+-]*?)(?:[(_].*)?['"]?:/gm)),
  lock(/^yarn\.lock$/, matches(/^"?(@?[^@\s"]+)@.*:\n {2}version:? "?([^"\s]+)/gm)),
  lock(/^bun\.lock$/, matches(/^\s*"([^"\n]+)": \["\1@(\d[^"]*)"/gm)),
  lock(/^(?:poetry|uv|pdm|Cargo)\.lock$/, matches(/^name = "([^"]+)"\nversion = "([^"]+)"/gm)),
  lock(/^Pipfile\.lock$/, tables(JSON.parse, 'default', 'develop')),
  lock(/^Gemfile\.lock$/, matches(/^ {4}([\w.-]+) \((\d[\w.]*)/gm)),
  lock(/^composer\.lock$/, composerLock),
  lock(/^packages\.lock\.json$/, matches(/"([\w.-]+)": \{[^{}]*?"resolved": "([^"]+)"/g)),
  lock(/^gradle\.lockfile$/, matches(/^[\w.-]+:([\w.-]+):([^=\n]+)=/gm)),
  lock(/^mix\.lock$/, matches(/"(\w+)": \{:hex, :\w+, "([^"]+)"/g)),
  lock(/^pubspec\.lock$/, tables(parseYaml, 'packages')),
  manifest(/^package\.json$/, tables(JSON.parse, 'dependencies', 'devDependencies', 'optionalDependencies')),
  manifest(/^requirements[\w.-]*\.txt$/, requirements),
  manifest(/^pyproject\.toml$/, pyproject),
  manifest(/^(?:Cargo\.toml|Pipfile)$/, tomlDependencies),
  manifest(/^go\.mod$/, matches(/^(?:require +|[\t ]+)([\w.-]+\/\S+) (v\d\S*)$/gm)),
  manifest(/^Gemfile$/, matches(/^ *gem ['"]([^'"]+)['"](?:, *['"]([^'"]+))?/gm)),
  manifest(/^composer\.json$/, tables(JSON.parse, 'require', 'require-dev')),
  manifest(/^pom\.xml$/, pom),
  manifest(/^build\.gradle(?:\.kts)?$/, matches(/['"]\w+\.[\w.-]+:([\w.-]+)(?::([\w.+-]+))?['"]/g)),
  manifest(/\.(?:cs|fs)proj$|^Directory\.Packages\.props$/, matches(/<Package\w+ Include="([^"]+)" Version="([^"]+)/g)),
  manifest(/^mix\.exs$/, matches(/\{:(\w+), "([^"]+)"/g)),
  manifest(/^pubspec\.yaml$/, tables(parseYaml, 'dependencies', 'dev_dependencies')),
];
