/** A text's words alone, so that two texts compare whatever their case, dashes, quotes, spacing or markup. */
export function wordingOf(text: string): string {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    // Signs that change what a statement means are kept as words.
    .match(/[\p{L}\p{N}\p{M}]+|!=|[<>=≤≥≠%]/gu);
  return words?.join(' ') ?? text.trim();
}

/** Whether `wording`, from `wordingOf`, holds the whole words of `quotation`. */
export function says(wording: string, quotation: string): boolean {
  return ` ${wording} `.includes(` ${wordingOf(quotation)} `);
}
