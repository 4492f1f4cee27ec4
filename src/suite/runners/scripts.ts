/** A shell word with its quotes, or an operator. */
const WORD = /&&|\|\|?|;|(?:[^\s"'\\&|;]|&(?!&)|\\.|"(?:[^"\\]|\\.)*"|'[^']*')+/g;
const OPERATOR = /^(?:&&|\|\|?|;)$/;
const PACKAGE_MANAGERS = new Set(['npm', 'pnpm', 'yarn', 'bun']);
const MOST_COMMANDS = 200;

/** A command's words as they were typed, quotes and all. */
export type Words = string[];

/** The commands that a package script runs, in order, through any scripts that it calls. */
export function commandsOf(scripts: Readonly<Record<string, string>>, name: string): Words[] {
  const commands: Words[] = [];
  const visited = new Set<string>();
  const visit = (script: string, extra: Words): void => {
    if (visited.has(script) || commands.length > MOST_COMMANDS) return;
    visited.add(script);
    for (const words of split(`${scripts[script]} ${extra.join(' ')}`)) {
      const [program = '', ...rest] = words.filter((word) => !['run', 'run-script', '-s', '--silent'].includes(word));
      const [called = '', ...passed] = rest;
      if (!PACKAGE_MANAGERS.has(program) || !Object.hasOwn(scripts, called)) commands.push(words);
      else visit(called, passed[0] === '--' ? passed.slice(1) : passed);
    }
  };
  if (Object.hasOwn(scripts, name)) visit(name, []);
  return commands;
}

function split(script: string): Words[] {
  const commands: Words[] = [[]];
  for (const word of script.match(WORD) ?? []) {
    if (OPERATOR.test(word)) commands.push([]);
    else commands.at(-1)?.push(word);
  }
  return commands.filter((words) => words.length > 0);
}

/** Drops switches, and options along with their values. */
export function without(words: Words, switches: RegExp, options: RegExp): Words {
  return words.filter((word, index) => {
    const flag = word.split('=')[0] ?? '';
    return !switches.test(flag) && !options.test(flag) && !options.test(words[index - 1] ?? '');
  });
}
