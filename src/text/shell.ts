/** One word for a POSIX shell, quoted only where it has to be. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Puts values into a command's `{name}` places. Each stays one piece of text, inside the command's quotes or not. */
export function fillCommand(template: string, values: Readonly<Record<string, string>>): string {
  let quote = '';
  return template.replace(/\\[^'{]|['"]|\{(\w+)\}/g, (found, name: string | undefined) => {
    const value = name !== undefined && Object.hasOwn(values, name) ? values[name] : undefined;
    if (value !== undefined) return `${quote}${shellWord(value.replaceAll('\0', ''))}${quote}`;
    if (found === quote) quote = '';
    else if (!quote && (found === '"' || found === "'")) quote = found;
    return found;
  });
}
