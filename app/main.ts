import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { InputError, messageOf } from '../src/errors.ts';
import { ENV_FILE, register } from './register.ts';
import { start } from './start.ts';

if (existsSync(ENV_FILE)) process.loadEnvFile(ENV_FILE);
const { env } = process;
const address = { host: env.HOST || 'localhost', port: Number(env.PORT || 3000) };

const program = new Command('slicewright-app').description('Serve the GitHub App').action(() => start(env, address));
program
  .command('register')
  .description(`Create the App on GitHub from app.yml, and save its credentials to ${ENV_FILE}`)
  .argument('<url>', 'the public address that the App will be served at')
  .option('--org <name>', 'the organization that will own it', env.GH_ORG)
  .action((url: string, { org }: { org?: string }) => register(env, { url, org, port: address.port }));

try {
  if (!Number.isInteger(address.port) || address.port < 0 || address.port > 65_535) {
    throw new InputError(`PORT cannot be "${env.PORT}". Give a number up to 65535.`);
  }
  await program.parseAsync();
} catch (error) {
  console.error(`slicewright: ${messageOf(error)}`);
  process.exitCode = error instanceof InputError ? 2 : 3;
}
// A call that still waits out a rate limit must not hold the process. Its delivery will be asked for again.
setTimeout(() => process.exit(), 200).unref();
