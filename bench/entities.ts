// npm run bench -- entities [--conll FILE]… [--names 5000000]
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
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

/** A name of two words that no other number gives and no dictionary has. */
function madeUpName(number: number): string {
  const syllables = Array.from(String(number).padStart(7, '0'), (digit) => `${'bdfgklmnpt'[Number(digit)]}u`).join('');
  return `Zu${syllables.slice(0, 6)} Xu${syllables.slice(6)}`;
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

/** The worst case: one mapper and one combiner get every name, and every name gets a row. */
async function measureMemory(count: number, scratch: string): Promise<void> {
  const [input, output] = [join(scratch, 'names.txt'), join(scratch, 'results')];
  writeNames(input, count);
  const draft = await draftPlan(folderStorage, parseRequest({ input: [input], top: 'all', output }), {
    runId: 'names',
    work: join(scratch, 'work'),
    cache: join(scratch, 'partials'),
    maxPartialAgeMs: Infinity,
    splitSizeBytes: (totalBytes) => totalBytes,
    partitions: () => 1,
  });
  const { plan } = draft;
  const tasks = await savePlan({ storage: folderStorage, tallyBudgetBytes: Infinity }, draft);
  const taskOf = { mapper: tasks.map[0], combiner: tasks.combine[0], publisher: undefined };

  console.log(`${formatCount(count)} distinct unknown names in ${formatBytes(plan.bytes)}`);
  const fits = LAMBDAS.map((lambda) => {
    const step: Step = { lambda, plan, task: taskOf[lambda] };
    const startedMs = performance.now();
    const peakMb = Number(execFileSync(process.execPath, [process.argv[1]!, '--step', JSON.stringify(step)]));
    const seconds = (performance.now() - startedMs) / 1000;
    console.log(`${lambda.padEnd(11)}peak ${peakMb} of ${MEMORY_MB[lambda]} MiB, ${seconds.toFixed(1)} s`);
    return peakMb < MEMORY_MB[lambda];
  });
  let rows = -1;
  for await (const chunk of folderStorage.read(join(output, 'entities.csv')))
    rows += chunk.toString('latin1').split('\n').length - 1;
  check(
    fits.every(Boolean) && rows === count,
    `every Lambda stays within its memory, and each name has a row (${formatCount(rows)})`,
  );
}

const text = { type: 'string' } as const;
const { conll, names, step } = parseArgs({
  options: { conll: { ...text, multiple: true }, names: text, step: text },
}).values;
if (step) await runStep(JSON.parse(step));
else {
  for (const file of conll ?? []) printScores(file, check);
  if (conll) await withScratch((scratch) => measureSpeed(conll, scratch, check));
  if (names || !conll) await withScratch((scratch) => measureMemory(Number(names ?? 5_000_000), scratch));
}
