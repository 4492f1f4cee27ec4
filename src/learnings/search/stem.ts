// A small English stemmer after Porter's: inflections come off first, then suffixes that leave two syllables.

const IRREGULAR = new Map(
  `broke:break broken:break built:build caught:catch children:child chose:choose chosen:choose found:find froze:freeze
   frozen:freeze held:hold hid:hide hidden:hide hung:hang indices:index kept:keep lost:lose overridden:override
   overwritten:overwrite overwrote:overwrite ran:run sent:send shown:show threw:throw thrown:throw written:write
   wrote:write failure:fail used:use using:use`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

const SUFFIX =
  /(?:i[sz]ation|ification|ational|ability|ibility|ation|ator|i[sz]er?|ify|ate|ment|ness|ful|ous|ive|ity|able|ible|[ae]nc[ey]|[ae]nt|ly|al|er|or|(?<=[st])ion|ure?)$/;

const syllables = (word: string): number => word.match(/[aeiouy]+[^aeiouy]/g)?.length ?? 0;

/** What the forms of a lower-case word have in common: `retries`, `retried` and `retrying` give `retri`. */
export function stem(word: string): string {
  if (!/^[a-z]{3,40}$/.test(word)) return word;
  const singular = word.replace(/(?<=..)ies$/, 'y').replace(/(?<=.[^su])(?<!s[i])s$/, '');
  let root = withoutTense(IRREGULAR.get(singular) ?? singular);
  for (let cut = withoutSuffix(root); cut !== root; cut = withoutSuffix(root)) root = cut;
  return root
    .replace(/(?<=...)e$/, '')
    .replace(/(?<=.[^aeiou])y$/, 'i')
    .replace(/(?<=..)([^aeiou])\1$/, '$1');
}

function withoutTense(word: string): string {
  const root = word.replace(/ied$/, 'y').replace(/(?:(?<!e)ed|ing)$/, '');
  if (root === word || root.length < 3 || !/[aeiouy]/.test(root)) return word;
  // The ending took a silent e along, which the suffixes need: `validated` is `validate`.
  return /(?:at|i[sz]|ur|bl|iv|nc)$/.test(root) ? `${root}e` : root;
}

function withoutSuffix(word: string): string {
  const root = word.replace(SUFFIX, '');
  if (syllables(root) > 1) return root;
  // Short words keep all but the suffixes that rarely change the subject: `parser`, `slowly`, `migration`.
  const short = word.replace(/at(?:ion|or)$/, 'ate').replace(/(?:er|ly|ness)$/, '');
  return short.length >= 4 ? short : word;
}
