// Runs a TypeScript entry on Node 20: node scripts/run.js ENTRY [ARGS...]
// Files are compiled one by one as they load, so each keeps its own `import.meta.url`.
import { readFile } from 'node:fs/promises';
import { register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

/** Node's module hook, which it calls on a thread of its own. */
export async function load(url, context, next) {
  const loader = { ts: 'ts', md: 'text' }[url.split('.').at(-1)];
  if (!loader) return next(url, context);
  const { transform } = await import('esbuild');
  const options = { loader, sourcefile: fileURLToPath(url), format: 'esm', target: 'node20', sourcemap: 'inline' };
  const { code } = await transform(await readFile(new URL(url), 'utf8'), options);
  return { format: 'module', source: code, shortCircuit: true };
}

if (isMainThread) {
  process.argv.splice(1, 1);
  if (!process.argv[1]) {
    console.error('Usage: node scripts/run.js ENTRY [ARGS...]');
    process.exit(2);
  }
  process.setSourceMapsEnabled(true);
  register(import.meta.url);
  await import(pathToFileURL(process.argv[1]).href);
}
