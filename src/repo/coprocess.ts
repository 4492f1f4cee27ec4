import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { OutsideError } from '../errors.ts';

type Child = ChildProcessWithoutNullStreams;

/**
 * A program that stays running and answers questions, as many copies as are asked at once. It never keeps our process
 * alive, and ends when that does, since its input closes.
 */
export class Coprocess {
  readonly #idle = new Set<Child>();

  constructor(
    private readonly argv: readonly [string, ...string[]],
    private readonly options: { cwd: string; env: NodeJS.ProcessEnv },
  ) {}

  /** What it prints before `ending`, which the question must make it print last. */
  async ask(question: string, ending: string): Promise<Buffer> {
    const [child = this.#start()] = this.#idle;
    this.#idle.delete(child);
    const stdout = (child.stdout as Socket).ref();
    const chunks: Buffer[] = [];
    let last = '';
    child.stdin.write(question);
    for await (const chunk of stdout.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      last = (last + chunk.subarray(-ending.length).toString('latin1')).slice(-ending.length);
      if (last === ending) break;
    }
    if (last !== ending)
      throw new OutsideError(`Git ended before it had answered, in ${this.options.cwd}. Try git fsck.`);
    stdout.unref();
    this.#idle.add(child);
    return Buffer.concat(chunks).subarray(0, -ending.length);
  }

  #start(): Child {
    const [program, ...args] = this.argv;
    // Its own process group, so that Ctrl-C cannot end git halfway through writing the working tree.
    const child = spawn(program, args, { ...this.options, detached: true });
    const forget = (): void => void this.#idle.delete(child);
    child.on('error', forget).on('exit', forget).stdin.on('error', forget);
    child.stderr.resume();
    for (const handle of [child, child.stdin as Socket, child.stderr as Socket]) handle.unref();
    return child;
  }
}
