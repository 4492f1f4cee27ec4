// Builds the CLI into dist/.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { options } from './esbuild-options.js';

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
await build({
  ...options,
  entryPoints: { cli: 'src/cli/main.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
});
