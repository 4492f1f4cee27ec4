// npm run demo: three jobs on the sample app, through the real App and the built Action, with no account and no key.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { styleText } from 'node:util';
import { Command } from 'commander';
import { messageOf } from '../../src/errors.ts';
import { SCENES, setScene } from './scenes.ts';
import { openStage } from './stage.ts';

const REPLAYED = `The model's replies are replayed from a model-written recording, so the tokens, the costs and the plan's
score show only the form of a report. GitHub is a stand-in on this machine. The App, the Action, git and the suite are real.`;
const LIVE = `The model is live, and your key pays for it. GitHub is a stand-in on this machine.`;

const program = new Command('npm run demo --')
  .option('--live', 'use the real model, through ANTHROPIC_API_KEY')
  .option('--save <folder>', 'also write each report there, as JOB.md')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const { live, save } = program.opts();
const { ANTHROPIC_API_KEY: key, ANTHROPIC_BASE_URL: baseUrl = '', INIT_CWD = '.', NO_COLOR } = process.env;
if (live && !key?.trim()) program.error('--live needs a key. Set ANTHROPIC_API_KEY, or leave --live out.');

const styled = (style: 'bold' | 'dim', text: string) =>
  process.stdout.isTTY && !NO_COLOR ? styleText(style, text) : text;

const undos: (() => void)[] = [];
process.on('exit', () => undos.reverse().forEach((undo) => undo()));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

try {
  // npm runs a script at the project's root, and says in INIT_CWD where it was asked.
  const folder = save && resolve(INIT_CWD, save);
  if (folder) mkdirSync(folder, { recursive: true });

  console.log(live ? LIVE : REPLAYED);
  const stage = await openStage({
    live: live && { 'anthropic-api-key': key, 'anthropic-base-url': baseUrl },
    log: (line) => console.error(styled('dim', `  ${line}`)),
    atEnd: (undo) => undos.push(undo),
  });
  setScene(stage);

  for (const [i, { job, title, play }] of SCENES.entries()) {
    console.log(`\n${styled('bold', `=== ${i + 1} of ${SCENES.length}. ${title}`)}\n`);
    const { report, commits } = await play(stage);
    // GitHub does not show the marker by which the Action finds its own comment.
    const shown = report.replace(/^<!--.*-->$/gm, '').trim();
    console.log(`\n${shown}\n\n${styled('bold', 'Commits pushed:')}\n\n${commits || 'None.'}`);
    if (folder) writeFileSync(join(folder, `${job}.md`), `${shown}\n`);
  }

  if (folder) console.log(`\nThe reports are in ${folder}.`);
  if (!live) console.log("\nThe model's replies were replayed. For the real model: npm run demo -- --live");
  process.exit(0);
} catch (error) {
  console.error(`The demo failed. ${messageOf(error)}`);
  process.exit(3);
}
