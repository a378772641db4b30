import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { TASK_STAGES } from '../../shared/batch/layout.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { savePlan } from '../../shared/batch/plan/store.ts';
import { publish } from '../../shared/batch/stages/publish.ts';
import { TASK_RUNNERS } from '../../shared/batch/stages/registry.ts';
import { parseRequest } from '../../shared/request.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { createS3Client } from '../../shared/storage/s3-client.ts';
import { planSettings } from '../support/engine.ts';
import { startFaultyProxy } from '../support/faulty-proxy.ts';
import { jsonLines } from '../support/files.ts';
import { NAIVE_JOBS, naiveResults } from '../support/naive.ts';
import { seededRandom } from '../support/random.ts';
import { someTweets } from '../support/random-tweets.ts';
import { startS3 } from '../support/s3.ts';

/** `npm run test:faults` runs 200. */
const SCHEDULES = Number(process.env.FAULT_SCHEDULES ?? 16);
const FATES = [
  'killed before its write',
  'killed between its writes',
  'killed after its write',
  'run twice',
  'never run',
];

const s3 = await startS3();
const proxy = await startFaultyProxy(s3.port);
const clean = new S3Storage(s3.client);
const faulty = new S3Storage(createS3Client({ endpoint: proxy.endpoint, maxAttempts: 2 }));
afterAll(async () => {
  proxy.stop();
  await s3.stop();
});

/** A storage whose process dies in place of its `writes + 1`th write. */
function dyingAfter(writes) {
  const create = async (location) => {
    if (writes-- === 0) throw new Error('killed');
    return faulty.create(location);
  };
  return Object.assign(Object.create(faulty), { create });
}

async function attempt(stage, plan, task, fate) {
  const run = (storage) => TASK_RUNNERS[stage]({ storage, tallyBudgetBytes: 2 ** 30 }, plan, task);
  if (fate === 'never run') return;
  if (fate === 'killed before its write') return run(dyingAfter(0));
  if (fate === 'killed between its writes') return run(dyingAfter(1));
  await run(faulty);
  if (fate === 'killed after its write') throw new Error('killed');
  if (fate === 'run twice') await run(faulty);
}

/** Every step gets two attempts, as from a state machine with little patience. */
async function runOnce(folder, runId, chooseFate) {
  const twice = (step) => step().catch(step);
  const host = { storage: faulty, tallyBudgetBytes: 2 ** 30 };
  const request = parseRequest({
    input: ['s3://bucket/input/'],
    jobs: NAIVE_JOBS,
    top: 'all',
    splitSize: 6000,
    partitions: 2,
  });
  const draft = await twice(() =>
    draftPlan(faulty, request, planSettings(folder, { runId, work: `${folder}/${runId}` })),
  );
  const tasks = await twice(() => savePlan(host, draft));
  for (const stage of TASK_STAGES) {
    const outcomes = await Promise.allSettled(
      tasks[stage].map((task) => twice(() => attempt(stage, draft.plan, task, chooseFate()))),
    );
    for (const { reason } of outcomes) if (reason) throw reason;
  }
  await twice(() => publish(host, draft.plan, `${folder}/${runId}/results`));
}

test('under any schedule of faults a run is exact or fails loudly, and a rerun is exact', {
  timeout: 900_000,
}, async () => {
  const tweets = someTweets(40);
  await writeBytes(clean, 's3://bucket/input/large.jsonl', jsonLines(tweets.slice(0, 30)));
  await writeBytes(clean, 's3://bucket/input/small.jsonl.gz', gzipSync(jsonLines(tweets.slice(30))));
  const exact = naiveResults(tweets, { top: 'all' });
  const outcomes = { exact: 0, failed: 0 };
  const fatesMet = new Set();

  for (let seed = 0; seed < SCHEDULES; seed++) {
    const [network, tasks] = [seededRandom(seed), seededRandom(~seed)];
    const pick = (random, chance, choices) =>
      random() < chance ? choices[Math.floor(random() * choices.length)] : undefined;
    const folder = `s3://bucket/schedule-${seed}`;
    const summaryOf = (runId) => `${folder}/${runId}/results/summary.json`;
    proxy.choose = () => pick(network, 0.08, [500, 503, 'cut', 'cut', 'lost reply']);
    const chooseFate = () => {
      const fate = pick(tasks, 0.3, FATES);
      fatesMet.add(fate);
      return fate;
    };
    const failure = await runOnce(folder, 'first', chooseFate).catch((error) => error);
    outcomes[failure ? 'failed' : 'exact']++;
    if (failure) expect(failure.message, `seed ${seed}`).toMatch(/killed|s3:\/\/bucket/);
    // Whatever the run said, a summary that exists is exact.
    if (!failure || (await clean.stat(summaryOf('first'))))
      expect((await readSummary(clean, summaryOf('first'))).summary.results, `seed ${seed}`).toEqual(exact);

    proxy.choose = () => undefined;
    await runOnce(folder, 'rerun', () => undefined);
    expect((await readSummary(clean, summaryOf('rerun'))).summary.results, `seed ${seed}`).toEqual(exact);
  }
  console.info(`${SCHEDULES} schedules:`, outcomes, proxy.injected);
  expect(Math.min(outcomes.exact, outcomes.failed)).toBeGreaterThan(0);
  expect(Object.keys(proxy.injected).sort()).toEqual(['500', '503', 'cut', 'lost reply']);
  expect([...fatesMet]).toEqual(expect.arrayContaining(FATES));
});
