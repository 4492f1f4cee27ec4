// Mermaid's own parser needs a DOM and weighs megabytes, so its ER syntax is read here. Tests hold it to the real one.

/**
 * `kind` is one character, so that the grammar can be patterns over a string of kinds:
 * `n` name, `d` number, `q` quoted name, `w` other quoted text, `c` cardinality, `r` line, `S` the `:::` before a class,
 * `C` class, `Y` style, `G` subgraph, `Z` end, `E` erDiagram, `.` a setting that stands alone, `!` a stray character,
 * and between braces `a` word, `k` key and `m` comment. Punctuation is its own kind.
 */
export interface Token {
  kind: string;
  text: string;
  line: number;
}

type Rules = readonly (readonly [kind: string, pattern: RegExp])[];

const AS_IS = 'as-is';
const SKIP = '';

const OUTSIDE: Rules = [
  ['.', /acc(?:Title|Descr)\s*:\s*.*|accDescr\s*\{[^}]+\}|.*direction\s+(?:TB|BT|RL|LR).*/iy],
  [SKIP, /[ \t]+/y],
  ['\n', /\n+/y],
  ['q', /"[^"%\n\v\\]+"/y],
  ['w', /"[^"]*"/y],
  ['E', /erDiagram\b/iy],
  ['S', /:::/y],
  [AS_IS, /[{,:[\]]/y],
  ['Y', /(?:style|classDef)\b/iy],
  ['C', /class\b/iy],
  ['G', /subgraph\b/iy],
  ['Z', /end\b\s*/iy],
  [
    'c',
    /(?:one or (?:zero|more|many)|zero or (?:one|more|many)|\|o|\}o)\b|[01]\+|many\([01]\)|\}\||(?:many|one|only one)\b/iy,
  ],
  ['d', /\d+\.\d+/y],
  ['c', /1(?=\s+[\w"']|--|\.\.|\.-|-\.)/y],
  ['d', /\d+/y],
  ['c', /[|o][|{]|u(?=[.|-])/iy],
  ['r', /[.-]{2}|(?:optionally )?to\b/iy],
  ['n', /[\w*.\u0080-\uffff-]+/y],
  ['!', /[^]/y],
];

const INSIDE: Rules = [
  [SKIP, /\s+/y],
  ['k', /\b[PFU]K\b/iy],
  ['a', /\S*~.*~\S*|[*A-Za-z_\u00c0-\uffff][\w[\]().,*\u00c0-\uffff-]*|`[^`]+`/y],
  ['m', /"[^"]*"/y],
  [AS_IS, /[},?]/y],
  ['!', /[^]/y],
];

const STYLE: Rules = [
  ['\n', /\n+/y],
  [SKIP, /\s+/y],
  [AS_IS, /[:,#;]/y],
  ['n', /[\w*\u0080-\uffff-]+/y],
  ['!', /[^]/y],
];

/** The tokens after which other rules hold. */
const RULES_AFTER: Record<string, Rules> = { '{': INSIDE, '}': OUTSIDE, Y: STYLE, '\n': OUTSIDE };

const FRONT_MATTER = /^([^\S\n]*)---\s*\n[^]*?\n\1---\s*\n/;
const DIRECTIVE = /%%\{[^]*?\}%%/g;
const COMMENT = /^[^\S\n]*%%(?!\{).+/gm;

export function tokensOf(source: string): Token[] {
  const blank = (found: string): string => found.replace(/[^\n]/g, '');
  const unix = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const text = unix.replace(FRONT_MATTER, blank).replace(DIRECTIVE, blank).replace(COMMENT, '');
  const tokens: Token[] = [];
  let rules = OUTSIDE;
  for (let at = 0, line = 1; at < text.length;) {
    for (const [rule, pattern] of rules) {
      pattern.lastIndex = at;
      const found = pattern.exec(text)?.[0];
      if (found === undefined) continue;
      const kind = rule === AS_IS ? found : rule;
      if (kind !== SKIP) tokens.push({ kind, text: found, line });
      rules = RULES_AFTER[kind] ?? rules;
      at += found.length;
      line += blank(found).length;
      break;
    }
  }
  return tokens;
}
