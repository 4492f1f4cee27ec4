import { pageOf } from '../../../text/urls.ts';
import { keysOf } from '../versions/mentions.ts';

/** In a conflict the earlier wins. `analysis`, a researcher's own reading of the code, is judged on its merits. */
const RANKED = ['skill', 'learning', 'official docs', 'web'] as const;
export type Source = (typeof RANKED)[number] | 'analysis';

/** Hosts that publish a package's own documentation under its name. */
const DOCS_HOSTS =
  /^(?:docs\.rs|pkg\.go\.dev|hexdocs\.pm|pub\.dev|pypi\.org|npmjs\.com|github\.com|learn\.microsoft\.com)$/;
const FORUM = /\/(?:issues|discussions|pull|answers)\//;

const rankOf = (source: Source): number => RANKED.findIndex((one) => one === source);

export function outranks(one: Source, other: Source): boolean {
  return rankOf(one) >= 0 && rankOf(one) < rankOf(other);
}

export function bestOf(sources: readonly Source[]): Source {
  return RANKED.find((source) => sources.includes(source)) ?? 'analysis';
}

/** Told from the address alone: the library's own domain, or its page on a documentation host. */
export function isOfficial(url: string, library: string): boolean {
  const page = pageOf(url).toLowerCase();
  const [host = '', ...path] = page.split('/');
  const owners = DOCS_HOSTS.test(host) ? path.slice(0, 3) : host.split('.').slice(-3, -1);
  const names = keysOf(library).map((key) => key.split('/')[0]!);
  const isOwn = (owner: string): boolean =>
    names.includes(owner) || names.includes(owner.replace(/-?(?:js|project|lang)$/, ''));
  return !FORUM.test(page) && owners.some(isOwn);
}
