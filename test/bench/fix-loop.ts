// The measures of fix-integration. Each comes from a whole run of the built CLI on the generated app.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newRepo } from '../../examples/demo/sample-app.ts';
import { startModel, type Turn } from '../support/model.ts';
import { publishedLoop, runSuite } from './baseline.ts';
import { type AppOptions, generateApp } from './generated-app.ts';
import { inScratch, medianOf, type Row, sum, timedCli, whole } from './measure.ts';
import { benchScript, isFixer, isReviewer, REPLIES_A_FIX } from './script.ts';

type Options = Omit<AppOptions, 'runLog'>;

/** The model's part of the baseline's time. */
const MODEL_SHARE = 0.9;
const MOST_MEGABYTES = 200;

function layOut(folder: string, options: Options) {
  const runLog = join(folder, 'suite-runs');
  writeFileSync(runLog, '');
  const { files, faults } = generateApp({ ...options, runLog });
  const suiteSeconds = () => (readFileSync(runLog, 'utf8').match(/.+/g) ?? []).map((ms) => Number(ms) / 1000);
  const repo = newRepo(join(folder, 'app'), files);
  // A clone's objects are packed.
  repo.git('repack', '-adq');
  return { repo, faults, suiteSeconds };
}

/** A run counts only if the benchmark's own run of the suite is green afterwards. */
function repair(options: Options, waitMs = 0) {
  return inScratch(async (folder) => {
    const { repo, faults, suiteSeconds } = layOut(folder, options);
    const model = await startModel(benchScript(faults, waitMs));
    const run = await timedCli(repo.root, ['fix-integration'], model).finally(model.close);
    const suiteRuns = suiteSeconds();
    const { passed, failed } = runSuite(repo.root);
    if (failed.length > 0 || passed.length === 0 || model.faults.length > 0) {
      throw new Error([`The run left ${failed.length} tests failing.`, ...model.faults, run.json.report].join('\n'));
    }
    return {
      ...run,
      suiteRuns,
      modelSeconds: model.seconds(),
      turns: model.turns,
      faults: faults.length,
      tests: passed.length,
    };
  });
}

type Run = Awaited<ReturnType<typeof repair>>;

export async function speed(): Promise<Row[]> {
  const baseline = await inScratch(async (folder) => {
    const { repo, faults, suiteSeconds } = layOut(folder, { workers: 1 });
    const tries = 5;
    const suiteMs = await medianOf(tries, () => (runSuite(repo.root), suiteSeconds().at(-1) * 1000));
    const waitMs = Math.round((2 * suiteMs * MODEL_SHARE) / (1 - MODEL_SHARE) / REPLIES_A_FIX);
    console.error(`  The suite takes ${whole(suiteMs)} ms, so each reply waits ${whole(waitMs)} ms.`);

    const script = benchScript(faults, waitMs);
    let replies = 0;
    const started = performance.now();
    await publishedLoop(repo, (turn) => (replies++, script(turn)));
    const seconds = (performance.now() - started) / 1000;
    return { seconds, waitMs, runs: suiteSeconds().length - tries, share: (replies * waitMs) / 1000 / seconds };
  });
  const ours = await repair({ workers: 4 }, baseline.waitMs);
  const times = baseline.seconds / ours.seconds;
  const figure =
    `${times.toFixed(2)} times faster: ${whole(ours.seconds)} s and ${ours.suiteRuns.length} suite runs, ` +
    `against ${whole(baseline.seconds)} s and ${baseline.runs}. ` +
    `A reply waits ${whole(baseline.waitMs)} ms, which is ${whole(100 * baseline.share)}% of the baseline`;
  return [
    {
      measure: 'Wall time, 4 workers, against the baseline',
      figure,
      target: 'at least 3 times faster',
      met: times >= 3,
    },
  ];
}

export async function loop(): Promise<Row[]> {
  const alone = await repair({ workers: 1 });
  const together = await repair({ workers: 4 });
  const runs = alone.suiteRuns.length;
  return [
    {
      measure: `Suite runs for ${alone.faults} faults, 1 worker`,
      figure: String(runs),
      target: 'at most 29',
      met: runs <= 29,
    },
    orchestration(together.turns),
    fixedPrompt(together.turns),
    caching(together.turns),
    harnessTime('Harness time an iteration', alone, 0.3),
    peakMemory(together),
  ];
}

export async function largeRepository(): Promise<Row[]> {
  const run = await repair({ workers: 1, fileCount: 50_000 });
  return [harnessTime('Harness time an iteration, 50,000 files', run, 1.5)];
}

export async function tenTimes(): Promise<Row[]> {
  return [peakMemory(await repair({ workers: 4, times: 10 }))];
}

const inputOf = ({ usage }: Turn) =>
  usage.input_tokens + usage.cache_read_input_tokens + usage.cache_creation_input_tokens;
const tokensOf = (turns: Turn[]) => sum(turns.map((turn) => inputOf(turn) + turn.usage.output_tokens));

function orchestration(turns: Turn[]): Row {
  const tokens = tokensOf(turns.filter((turn) => !isFixer(turn) && !isReviewer(turn)));
  const [fixers, reviewers] = [isFixer, isReviewer].map((role) => whole(tokensOf(turns.filter(role))));
  const figure = `${whole(tokens)}; fixers used ${fixers} and reviewers ${reviewers}`;
  return { measure: 'Model tokens spent on orchestration', figure, target: '0', met: tokens === 0 };
}

function fixedPrompt(turns: Turn[]): Row {
  const prompts = new Set(turns.filter(isFixer).map(({ body }) => JSON.stringify([body.system, body.tools])));
  const bytes = Math.max(...[...prompts].map((prompt) => Buffer.byteLength(prompt)));
  return {
    measure: "A fixer's fixed prompt (system and tools)",
    figure: `${whole(bytes)} bytes, ${prompts.size === 1 ? 'the same for every fixer' : `in ${prompts.size} forms`}`,
    target: 'at most 6 kB, the same bytes for all',
    met: bytes <= 6000 && prompts.size === 1,
  };
}

/** A later turn repeats its conversation's last request. A later fixer's first turn repeats the fixed prompt. */
function caching(turns: Turn[]): Row {
  const fixers = turns.filter(isFixer);
  const fixedTokens = Math.min(...fixers.slice(1).map(({ usage }) => usage.cache_read_input_tokens || Infinity));
  const lastInput = new Map<string, number>();
  const repeats = fixers.map((turn, i) => {
    const shared = i === 0 ? 0 : fixedTokens;
    const repeated = turn.index > 0 ? lastInput.get(turn.prompt) : shared;
    lastInput.set(turn.prompt, inputOf(turn));
    return { repeated, cached: Math.min(repeated, turn.usage.cache_read_input_tokens) };
  });
  const [repeated, cached] = [sum(repeats.map((turn) => turn.repeated)), sum(repeats.map((turn) => turn.cached))];
  return {
    measure: 'Input that an earlier turn already sent',
    figure: `${whole(cached)} of ${whole(repeated)} tokens read from cache`,
    target: 'all',
    met: cached === repeated,
  };
}

/** All that is not the suite or the model's stand-in is charged to the harness, its start and end included. */
function harnessTime(measure: string, run: Run, most: number): Row {
  const seconds = (run.seconds - sum(run.suiteRuns) - run.modelSeconds) / run.faults;
  return { measure, figure: `${seconds.toFixed(2)} s`, target: `${most} s`, met: seconds <= most };
}

function peakMemory({ peakMb, tests, faults }: Run): Row {
  return {
    measure: `Peak memory, ${whole(tests)} tests and ${faults} faults`,
    figure: `${whole(peakMb)} MB`,
    target: `${MOST_MEGABYTES} MB`,
    met: peakMb <= MOST_MEGABYTES,
  };
}
