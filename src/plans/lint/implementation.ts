// A spec says what and why. Shapes, examples, diagrams and commands may stand in code blocks, and logic may not.
import { isUnder, type Passage } from '../slice/passages.ts';
import type { Problem } from './problem.ts';

const NEVER_LOGIC =
  /^(?:json\w*|ya?ml|toml|http|mermaid|gherkin|feature|cucumber|csv|graphql|gql|proto\w*|md|markdown|bash|sh|shell|console)$/;
const LOGIC = [
  /\b(?:function\b\s*\*?\s*\w*|def \w+|func (?:\(.*\) )?\w+|fn \w+|fun \w+)\s*\(|^def \w+$/,
  /\)\s*(?::[^=]+)?=>\s*(?:[{(]\s*$|[\w.]+\(|\{ ?(?:return|await|const)\b)/,
  /^(?:export )?(?:const|let|var) [\w{}[\], ]+(?::[^=]+)?=\s*(?!z\.)(?:await |async |new |\(|[\w.]+\()/,
  /^(?:if|for|while|switch|catch) ?\(.*\)|^(?:if|for|while|with) .*:$|^try ?[{:]/,
  /^(?:return\b.*[;)]$|await [\w.]+\(|throw new |raise \w+\()/,
  /^(?:public|private|protected|async)\b.*\(.*\).*\{/,
  /^[a-z]\w*(?:\.\w+)+\(.*[;{)]$/,
];
const SQL =
  /^(?:select\b.*\bfrom\b|select \*|insert into|update \S+ set|delete from|(?:create|alter|drop) (?:unique )?(?:table|index|function|trigger))/i;
const TRANSITION = /transition|migration|rollback|backfill/i;

export function implementationCode(passages: readonly Passage[]): Problem[] {
  const found = new Map<Passage['block'], Problem>();
  for (const passage of passages) {
    const { block, file, text } = passage;
    if (!block || NEVER_LOGIC.test(block.language) || isUnder(passage, TRANSITION)) continue;
    if (!SQL.test(text) && !LOGIC.some((pattern) => pattern.test(text))) continue;
    const message = 'This block is implementation code. Say what must happen and why, and leave the how to the build.';
    found.set(block, { file, line: block.line, message });
  }
  return [...found.values()];
}
