// Builds the CLI and the App into dist/, each with all that it needs, so that an install has no dependencies.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { options } from './esbuild-options.js';

const ENTRIES = { cli: 'src/cli/main.ts', app: 'app/main.ts' };

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
await Promise.all(
  Object.entries(ENTRIES).map(([name, entry]) =>
    build({
      ...options,
      loader: { ...options.loader, '.yml': 'text' },
      entryPoints: { [name]: entry },
      outdir: 'dist',
      chunkNames: `${name}-chunks/[name]-[hash]`,
    }),
  ),
);
