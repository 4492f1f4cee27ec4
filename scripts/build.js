// Builds the CLI and the App into dist/, each with all that it needs, so that an install has no dependencies.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { options } from './esbuild-options.js';
import { notices } from './notices.js';

const ENTRIES = { cli: 'src/cli/main.ts', app: 'app/main.ts' };
const dist = new URL('../dist/', import.meta.url);

rmSync(dist, { recursive: true, force: true });
const builds = await Promise.all(
  Object.entries(ENTRIES).map(([name, entry]) =>
    build({
      ...options,
      loader: { ...options.loader, '.yml': 'text' },
      entryPoints: { [name]: entry },
      outdir: 'dist',
      chunkNames: `${name}-chunks/[name]-[hash]`,
      metafile: true,
    }),
  ),
);
writeFileSync(new URL('THIRD_PARTY_NOTICES.txt', dist), notices(...builds.map(({ metafile }) => metafile)));
