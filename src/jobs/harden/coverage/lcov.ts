import { InputError } from '../../../errors.ts';
import { lines } from '../../../text/lines.ts';
import { type FileCoverage, isSound, type Unit } from './file-coverage.ts';

export function readLcov(text: string): FileCoverage[] {
  const files: FileCoverage[] = [];
  let file: FileCoverage | undefined;
  /** Names repeat, and their counts come in the order that they were declared. */
  let declared = new Map<string, number[]>();

  for (const line of lines(text)) {
    const [, kind, value = ''] = /^(\w+)(?::(.*))?$/.exec(line.trim()) ?? [];
    if (kind === 'SF') {
      if (file) throw cutShort();
      file = { path: value, units: [], calls: [], methods: [] };
      declared = new Map();
    } else if (file && kind === 'DA') {
      const [at, hits] = value.split(',').map(Number);
      const unit = { line: at, hits } as Unit;
      if (!isSound(unit)) throw new InputError(`it has a malformed line for ${file.path}. Write it again.`);
      file.units.push(unit);
    } else if (kind === 'FN') {
      const [, at, name = ''] = /^(\d+),(?:\d+,)?(.*)/.exec(value) ?? [];
      if (!declared.get(name)?.push(Number(at))) declared.set(name, [Number(at)]);
    } else if (kind === 'FNDA') {
      const [, hits, name = ''] = /^(\d+),(.*)/.exec(value) ?? [];
      const at = declared.get(name)?.shift();
      if (at) file?.calls.push({ line: at, hits: Number(hits) });
    } else if (file && kind === 'end_of_record') {
      files.push(file);
      file = undefined;
    }
  }
  if (file) throw cutShort();
  return files;
}

function cutShort(): InputError {
  return new InputError('a record has no end_of_record, so it was cut short. Check that the run finished.');
}
