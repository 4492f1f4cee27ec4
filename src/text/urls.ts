const URL_IN_TEXT = /\b(?:https?:\/\/|www\.)(?:[^\s<>()[\]"`|]|\([^\s<>()]*\))+/gi;

/** Every web address in a text, less the punctuation that follows it. */
export function urlsIn(text: string): string[] {
  return (text.match(URL_IN_TEXT) ?? []).map((url) => url.replace(/[.,;:!?*_']+$/, ''));
}

export function withoutUrls(text: string): string {
  return text.replace(URL_IN_TEXT, ' ');
}

/** The same for two addresses of one page: the scheme, `www.`, a last slash and the fragment do not count. */
export function pageOf(url: string): string {
  const whole = /^www\./i.test(url) ? `https://${url}` : url.trim();
  if (!/^https?:/i.test(whole) || !URL.canParse(whole)) return url;
  const { host, pathname, search } = new URL(whole);
  return `${host.replace(/^www\./, '')}${pathname.replace(/\/$/, '')}${search}`;
}
