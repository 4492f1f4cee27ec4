import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { CONFIG_PATH, readConfig } from '../config/read.ts';
import type { Config } from '../config/schema.ts';
import { codeOf, InputError, messageOf } from '../errors.ts';

const WHY: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' };

/** Reads a file that the user named, or standard input for `-`. One past `limit` bytes is refused unread. */
export async function readInput(path: string, limit: number): Promise<Buffer> {
  const tooLarge = new InputError(`${path} is over the limit of ${limit / 2 ** 20} MiB. Give a smaller file.`);
  try {
    const file = path === '-' ? undefined : await open(path);
    if (file && (await file.stat()).size > limit) {
      await file.close();
      throw tooLarge;
    }
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (file?.createReadStream({ highWaterMark: 2 ** 20 }) ??
      process.stdin) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limit) throw tooLarge;
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error === tooLarge) throw error;
    throw new InputError(`Cannot read ${path}: ${WHY[codeOf(error) ?? ''] ?? messageOf(error)}. Check the path.`);
  }
}

/** The config in the working tree, committed or not. */
export async function readLocalConfig(root: string): Promise<Config> {
  const path = join(root, CONFIG_PATH);
  if (existsSync(path)) return readConfig(await readInput(path, 2 ** 20));
  if (existsSync(path.replace(/\.yml$/, '.yaml'))) {
    throw new InputError(`Rename ${CONFIG_PATH.replace(/\.yml$/, '.yaml')} to ${CONFIG_PATH}, or it will not be read.`);
  }
  return readConfig(undefined);
}
