/** The lines of a text, one at a time, so that a large one is not held twice. LF, CRLF and CR all end a line. */
export function* lines(text: string): Generator<string> {
  const next = /[\r\n]/g;
  for (let start = 0; start < text.length;) {
    next.lastIndex = start;
    const end = next.test(text) ? next.lastIndex - 1 : text.length;
    yield text.slice(start, end);
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
  }
}
