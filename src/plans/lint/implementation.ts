// A spec says what and why. Shapes, examples, diagrams and commands may stand in code blocks, and logic may not.
import { isUnder, type Passage } from '../slice/passages.ts';
import { distinct, type Problem } from './problem.ts';

const NEVER_LOGIC =
  /^(?:json\w*|ya?ml|toml|http|mermaid|gherkin|feature|cucumber|csv|graphql|gql|proto\w*|md|markdown|bash|sh|shell|console)$/;
const LOGIC = [
  /\b(?:function\*? \w+|function(?=\(| \(.*\{)|def \w+|func (?:\(.*\) )?\w+|fn \w+|fun \w+)\s*\(|^def \w+$/,
  /\)\s*(?::[^=]+)?=>\s*(?:[{(]\s*$|[\w.]+\(|\{ ?(?:return|await|const)\b)/,
  /^(?:export )?(?:const|let|var) [\w{}[\], ]+(?::[^=]+)?=\s*(?!z\.)(?:await |async |new |\(|[\w.]+\()/,
  /^(?:if|for|while|switch|catch) ?\(.*\) *(?:\{|.*;)$|^try ?[{:]/,
  /^(?:return\b.*(?:;|\w\(.*\))$|await [\w.]+\(|throw new |raise \w+\()/,
  /^(?:public|private|protected|async)\b.*\(.*\).*\{/,
  /^[a-z]\w*(?:\.\w+)+\(.*[;{)]$/,
];
/** In a block with no language these may be a sketch of a journey, or a formula. */
const LOGIC_IN_A_LANGUAGE = [
  /^(?:if|for|while|switch|catch) ?\(.*\)|^(?:if|for|while|with) .*[:{]$|^return\b(?!\??:)/,
  /^(?:(?:const|let|var|val|mut|[A-Z][\w<>[\]]*) )*\$?[a-z]\w* :?= (?!z\.|Column\(|Field\(|models\.).*(?:\w\(|=>| [-+*/] )/,
  /^[A-Z]\w*\.\w+!?\(/,
];
const LANGUAGE =
  /^(?:[jt]sx?|javascript|typescript|py|python|go|golang|rb|ruby|java|kotlin|kt|cs|csharp|php|rs|rust|swift)$/;
const SQL =
  /^(?:SELECT\b.*\bFROM\b|SELECT \*|INSERT INTO|UPDATE \S+ SET|DELETE FROM|(?:CREATE|ALTER|DROP) (?:UNIQUE )?(?:TABLE|INDEX|FUNCTION|TRIGGER))/;
const TRANSITION = /transition|migration|rollback|backfill|backup|idempotent/i;

export function implementationCode(passages: readonly Passage[]): Problem[] {
  const message = 'This block is implementation code. Say what must happen and why, and leave the how to the build.';
  const problems = passages
    .filter(isLogic)
    .map(({ file, line, block }) => ({ file, line: block?.line ?? line, message }));
  return distinct(problems, ({ file, line }) => `${file}:${line}`);
}

function isLogic(passage: Passage): boolean {
  const { block, kind, text } = passage;
  const fits = (pattern: RegExp): boolean => pattern.test(text);
  // Outside a fence, only a line that opens a body is surely code.
  if (!block) return kind === 'text' && text.endsWith('{') && LOGIC.some(fits);
  if (NEVER_LOGIC.test(block.language)) return false;
  if (LANGUAGE.test(block.language)) return [...LOGIC, ...LOGIC_IN_A_LANGUAGE].some(fits);
  if (isUnder(passage, TRANSITION)) return false;
  return block.language.endsWith('sql')
    ? /^(?:select|insert|update|delete|create|alter|drop)\b/i.test(text)
    : [SQL, ...LOGIC].some(fits);
}
