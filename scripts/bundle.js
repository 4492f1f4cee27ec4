// Builds the Action into action/dist, or into --out FOLDER. With --check it writes nothing, and fails if that is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { options } from './esbuild-options.js';

const LARGEST_BUNDLE = 3_000_000;
const root = options.absWorkingDir;
const { values } = parseArgs({ options: { check: { type: 'boolean' }, out: { type: 'string' } } });
const folder = resolve(root, values.out ?? 'action/dist');

// @actions/core loads undici on every start, for a proxy dispatcher that neither it nor we ever ask for.
const withoutUndici = {
  name: 'without-undici',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^undici$/ }, ({ path, importer }) =>
      importer.includes('http-client') ? { path, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'export const ProxyAgent = undefined;' }));
  },
};

const { outputFiles, metafile } = await build({
  ...options,
  entryPoints: ['action/main.ts', 'action/post.ts'],
  outdir: 'action/dist',
  minify: true,
  legalComments: 'none',
  // Chunk names hash their sources' paths, which must not depend on where a linked node_modules really is.
  preserveSymlinks: true,
  metafile: true,
  write: false,
  plugins: [withoutUndici],
});

/** The name, version and licence text of every package that has code in the bundle. */
function notices() {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  const used = inputs.filter(([, input]) => input.bytesInOutput > 0);
  const packages = new Set(used.flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const entries = [...packages].map((path) => {
    const read = (name) =>
      readFileSync(join(root, path, name), 'utf8')
        .replaceAll('\r\n', '\n')
        .trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(join(root, path)).filter((file) => /^(?:licen[cs]e|notice|copying)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.sort().map(read)].join('\n\n');
  });
  const parts = ['This bundle holds code from the packages below.', ...[...new Set(entries)].sort()];
  return `${parts.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}

const files = new Map([
  ...outputFiles.map((file) => [basename(file.path), file.text]),
  // Lets the folder run wherever it is copied.
  ['package.json', '{ "type": "module" }\n'],
  ['THIRD_PARTY_NOTICES.txt', notices()],
]);

function fail(message) {
  console.error(message);
  process.exit(1);
}

const size = [...files.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0);
if (size > LARGEST_BUNDLE) fail(`The bundle is ${size} bytes, over its limit of ${LARGEST_BUNDLE}.`);

const present = existsSync(folder) ? readdirSync(folder) : [];
if (values.check) {
  const differs = (name) => !present.includes(name) || readFileSync(join(folder, name), 'utf8') !== files.get(name);
  const stale = [...new Set([...files.keys(), ...present])].filter(differs);
  if (stale.length > 0) fail(`The bundle is stale (${stale.join(', ')}). Run "npm run bundle" and commit the result.`);
} else {
  if (present.length > 0 && !present.includes('main.js')) fail(`${folder} holds something else. Name another folder.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
}
