import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { options } from './esbuild-options.js';

/** The name, version and licence text of every package that has code in these builds. */
export function notices(...metafiles) {
  const outputs = metafiles.flatMap((metafile) => Object.values(metafile.outputs));
  const used = outputs
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, input]) => input.bytesInOutput > 0);
  const packages = new Set(used.flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const entries = [...packages].map((path) => {
    const folder = resolve(options.absWorkingDir, path);
    const read = (name) => readFileSync(resolve(folder, name), 'utf8').replaceAll('\r\n', '\n').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice|copying)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.sort().map(read)].join('\n\n');
  });
  const parts = ['This bundle holds code from the packages below.', ...[...new Set(entries)].sort()];
  return `${parts.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
