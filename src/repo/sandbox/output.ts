import { printable } from '../../text/defuse.ts';

const FIRST_BYTES = 16_000;
const LAST_BYTES = 48_000;

/** The start and the end of a stream of any length, in bounded memory. */
export class Output {
  #first = Buffer.alloc(0);
  readonly #last: Buffer[] = [];
  #lastSize = 0;
  #dropped = 0;

  add(chunk: Buffer): void {
    const room = FIRST_BYTES - this.#first.length;
    if (room > 0) this.#first = Buffer.concat([this.#first, chunk.subarray(0, room)]);
    const rest = chunk.subarray(room);
    this.#last.push(rest);
    this.#lastSize += rest.length;
    while (this.#lastSize - this.#last[0]!.length >= LAST_BYTES) {
      const { length } = this.#last.shift()!;
      this.#lastSize -= length;
      this.#dropped += length;
    }
  }

  text(): string {
    if (this.#dropped === 0) return printable(Buffer.concat([this.#first, ...this.#last]).toString());
    // The words at the cut go too: half a secret could not be recognized and redacted.
    const first = this.#first.toString().replace(/(?<=^|\s)\S*$/, '');
    const last = Buffer.concat(this.#last).toString().replace(/^\S*/, '');
    return printable(`${first}\n[${this.#dropped} bytes left out]\n${last}`);
  }
}
