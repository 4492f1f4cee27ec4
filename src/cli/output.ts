import { defuseLog } from '../text/defuse.ts';

/** Writes a command's result to standard output. Neither form can act as a workflow command. */
export function print(json: boolean | undefined, data: object, text: string): void {
  const output = json ? JSON.stringify(data, undefined, 2).replaceAll('##[', '##\\u005b') : defuseLog(text);
  process.stdout.write(`${output}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${defuseLog(`slicewright: ${message}`)}\n`);
}
