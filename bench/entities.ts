// npm run bench -- entities [--conll FILE]… [--names 5000000] [--long-articles]
import { execFileSync } from 'node:child_process';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { withScratch } from '../cli/local/scratch.ts';
import { MEMORY_MB, tallyBudgetBytes } from '../shared/batch/aws/sizing.ts';
import { draftPlan } from '../shared/batch/plan/plan.ts';
import { savePlan } from '../shared/batch/plan/store.ts';
import { publish } from '../shared/batch/stages/publish.ts';
import { TASK_RUNNERS } from '../shared/batch/stages/registry.ts';
import type { Plan, Task } from '../shared/batch/types.ts';
import { parseRequest } from '../shared/request.ts';
import { folderStorage } from '../shared/storage/folder.ts';
import { formatBytes, formatCount, KIB } from '../shared/text/quantities.ts';
import { LONG_ARTICLES, madeUpName } from './data/articles.ts';
import { measureSpeed, printScores } from './entity-scores.ts';

const NAMES_PER_WRITE = 10_000;
const LAMBDAS = ['mapper', 'combiner', 'publisher'] as const;

interface Step {
  lambda: (typeof LAMBDAS)[number];
  plan: Plan;
  task?: Task;
}

function check(isMet: boolean, target: string): void {
  console.log(`${isMet ? 'met' : 'MISSED'}: ${target}\n`);
  if (!isMet) process.exitCode = 1;
}

function writeNames(file: string, count: number): void {
  for (let first = 0; first < count; first += NAMES_PER_WRITE) {
    const length = Math.min(NAMES_PER_WRITE, count - first);
    appendFileSync(
      file,
      Array.from({ length }, (_, index) => `They met ${madeUpName(first + index)} there.\n`).join(''),
    );
  }
}

/** Runs in a process of its own, as on Lambda, and prints that process's peak memory in MiB. */
async function runStep({ lambda, plan, task }: Step): Promise<void> {
  const host = { storage: folderStorage, tallyBudgetBytes: tallyBudgetBytes(MEMORY_MB[lambda]) };
  if (task) await TASK_RUNNERS[lambda === 'mapper' ? 'map' : 'combine'](host, plan, task);
  else await publish(host, plan, plan.request.output!);
  console.log(Math.ceil(process.resourceUsage().maxRSS / KIB));
}

/** Plans a run in which one mapper and one combiner get everything, and every name gets a row. */
async function planRun(input: string, folder: string, options: { by?: 'day' } = {}) {
  const request = parseRequest({ input: [input], top: 'all', output: join(folder, 'results'), ...options });
  const draft = await draftPlan(folderStorage, request, {
    runId: 'names',
    work: join(folder, 'work'),
    cache: join(folder, 'partials'),
    maxPartialAgeMs: Infinity,
    splitSizeBytes: (totalBytes) => totalBytes,
    partitions: () => 1,
  });
  return { plan: draft.plan, tasks: await savePlan({ storage: folderStorage, tallyBudgetBytes: Infinity }, draft) };
}

/** Prints a step's peak memory and its time, and returns whether it fits its Lambda. */
function measureStep(name: string, step: Step): boolean {
  const startedMs = performance.now();
  const limitMb = MEMORY_MB[step.lambda];
  // Lambda gives the heap nine tenths of a function's memory.
  const heap = `--max-old-space-size=${Math.floor(0.9 * limitMb)}`;
  const peakMb = Number(execFileSync(process.execPath, [heap, process.argv[1]!, '--step', JSON.stringify(step)]));
  const seconds = (performance.now() - startedMs) / 1000;
  console.log(`${name.padEnd(24)}peak ${peakMb} of ${limitMb} MiB, ${seconds.toFixed(1)} s`);
  return peakMb < limitMb;
}

async function measureLongArticles(scratch: string): Promise<void> {
  let fits = true;
  for (const [name, feed] of Object.entries(LONG_ARTICLES)) {
    const input = join(scratch, `${name}.xml`);
    writeFileSync(input, feed());
    const { plan, tasks } = await planRun(input, join(scratch, name), { by: 'day' });
    if (!measureStep(name, { lambda: 'mapper', plan, task: tasks.map[0] })) fits = false;
  }
  check(fits, 'a mapper holds articles just under the limit');
}

async function measureMemory(count: number, scratch: string): Promise<void> {
  const [input, output] = [join(scratch, 'names.txt'), join(scratch, 'results')];
  writeNames(input, count);
  const { plan, tasks } = await planRun(input, scratch);
  const taskOf = { mapper: tasks.map[0], combiner: tasks.combine[0], publisher: undefined };

  console.log(`${formatCount(count)} distinct unknown names in ${formatBytes(plan.bytes)}`);
  const fits = LAMBDAS.map((lambda) => measureStep(lambda, { lambda, plan, task: taskOf[lambda] }));
  let rows = -1;
  for await (const chunk of folderStorage.read(join(output, 'entities.csv')))
    rows += chunk.toString('latin1').split('\n').length - 1;
  check(
    fits.every(Boolean) && rows === count,
    `every Lambda stays within its memory, and each name has a row (${formatCount(rows)})`,
  );
}

const text = { type: 'string' } as const;
const {
  conll,
  names,
  step,
  'long-articles': hasLongArticles,
} = parseArgs({
  options: { conll: { ...text, multiple: true }, names: text, step: text, 'long-articles': { type: 'boolean' } },
}).values;
if (step) await runStep(JSON.parse(step));
else {
  for (const file of conll ?? []) printScores(file, check);
  if (conll) await withScratch((scratch) => measureSpeed(conll, scratch, check));
  if (hasLongArticles) await withScratch(measureLongArticles);
  if (names || !(conll || hasLongArticles))
    await withScratch((scratch) => measureMemory(Number(names ?? 5_000_000), scratch));
}
