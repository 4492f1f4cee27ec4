const isLowSurrogate = (text: string, index: number): boolean => (text.charCodeAt(index) & 0xfc00) === 0xdc00;

/** At most `limit` UTF-16 units from the start, never ending inside a surrogate pair. */
export function head(text: string, limit: number): string {
  return text.slice(0, Math.max(0, isLowSurrogate(text, limit) ? limit - 1 : limit));
}

/** At most `limit` UTF-16 units from the end, never starting inside a surrogate pair. */
export function tail(text: string, limit: number): string {
  const start = text.length - limit;
  if (start <= 0) return text;
  return text.slice(isLowSurrogate(text, start) ? start + 1 : start);
}

/** The start of a text, with an ellipsis where it was cut. */
export function clip(text: string, limit: number): string {
  return text.length <= limit ? text : `${head(text, limit - 1)}…`;
}

/** Both ends of a text, with a count of what was left out between them. */
export function clipMiddle(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const start = head(text, Math.ceil(limit / 2));
  const end = tail(text, Math.floor(limit / 2));
  return `${start}\n[${text.length - start.length - end.length} characters left out]\n${end}`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
