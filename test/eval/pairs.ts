// Real repairs: the source of an older release of an npm package, under the tests of a newer one.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { newRepo } from '../../examples/demo/sample-app.ts';

export interface Pair {
  name: string;
  older: string;
  newer: string;
  /** The files and folders that come from the older release. Only these may be changed. */
  source: string[];
  /** The development dependencies that the tests load. */
  needs: string[];
}

// None of these is a dependency of its own tests, which would put the answer in node_modules.
export const PAIRS: Pair[] = [
  {
    name: 'qs',
    older: '6.12.0',
    newer: '6.13.0',
    source: ['lib'],
    needs:
      'tape es-value-fixtures for-each has-override-mistake has-property-descriptors has-symbols iconv-lite mock-property object-inspect safer-buffer'.split(
        ' ',
      ),
  },
  { name: 'shell-quote', older: '1.8.0', newer: '1.8.3', source: ['parse.js', 'quote.js'], needs: ['tape'] },
  { name: 'traverse', older: '0.6.7', newer: '0.6.10', source: ['index.js'], needs: ['tape', 'es-value-fixtures'] },
];

/** Builds the pair as a repository under `folder`, and gives its root. */
export function pairRepo(folder: string, { name, older, newer, source, needs }: Pair): string {
  const root = unpack(`${name}@${newer}`, join(folder, 'newer'));
  const olderRoot = unpack(`${name}@${older}`, join(folder, 'older'));
  for (const path of source) {
    rmSync(join(root, path), { recursive: true });
    cpSync(join(olderRoot, path), join(root, path), { recursive: true });
  }
  // A bundle or a change log would show the newer source, or tell what changed.
  for (const path of ['dist', 'CHANGELOG.md']) rmSync(join(root, path), { recursive: true, force: true });

  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  manifest.scripts = { test: "tape 'test/**/*.js'" };
  manifest.devDependencies = Object.fromEntries(needs.map((need) => [need, manifest.devDependencies[need] ?? '*']));
  writeFileSync(join(root, 'package.json'), JSON.stringify(manifest, undefined, 2));
  execFileSync('npm', ['install', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], {
    cwd: root,
    stdio: 'pipe',
  });

  const write = source.map((path) => (path.endsWith('.js') ? path : `${path}/**`));
  const config = { suite: { command: 'npm test --silent' }, scope: { write } };
  return newRepo(root, { '.gitignore': 'node_modules\n', '.github/slicewright.yml': stringify(config) }).root;
}

function unpack(release: string, folder: string): string {
  mkdirSync(folder, { recursive: true });
  const packed = execFileSync('npm', ['pack', release, '--json', '--ignore-scripts'], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const [{ filename }] = JSON.parse(packed);
  execFileSync('tar', ['xzf', filename], { cwd: folder });
  rmSync(join(folder, filename));
  return join(folder, 'package');
}
