import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { TaskStage } from '../../shared/batch/layout.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import type { DraftPlan } from '../../shared/batch/plan/store.ts';
import { savePlan, stagesOf } from '../../shared/batch/plan/store.ts';
import { publish } from '../../shared/batch/stages/publish.ts';
import type { PieceReader, Plan, Task } from '../../shared/batch/types.ts';
import { planSecondRound } from '../../shared/batch/unique/second-round.ts';
import { isWronglyCut, UsageError } from '../../shared/errors.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { SUMMARY_FILE } from '../../shared/results/summary.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { joinLocation } from '../../shared/storage/location.ts';
import { MIB } from '../../shared/text/quantities.ts';
import { jobFolderIn } from '../own-jobs.ts';
import { deliver } from './deliver.ts';
import { localHost } from './host.ts';
import { absolute } from './locations.ts';
import { installedPackages } from './packages.ts';
import { type Crew, Pool } from './pool.ts';
import { MIN_SPLIT_BYTES } from './threads.ts';

/** Below this, starting threads takes longer than the work. */
const INLINE_BYTES = 2 * MIB;
/** Some seconds of work. Each split has a cost of its own, and the last leaves the other cores idle. */
const MAX_SPLIT_BYTES = 4096 * MIB;
/** With a cache, a split is what an interrupted run loses and what a changed file costs. */
const CACHED_SPLIT_BYTES = 128 * MIB;
/** Files differ, so more splits than workers even out their finishing times. The parts of one file need no such help. */
const SPLITS_PER_WORKER = 2;

export interface Progress {
  stage: string;
  done: number;
  total: number;
  unit: 'bytes' | 'tasks';
}

export interface RunOptions {
  /** Default: one for each core. */
  workers?: number;
  /** A folder that keeps partials, for later runs to reuse or resume from. */
  cache?: string;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface LocalOptions extends RunOptions {
  /** True in the command. A program that calls `run` may have other work for its thread. */
  hasThreadToItself?: boolean;
  /** What it keeps is in this thread's memory, so no other thread takes part. */
  readPiece?: PieceReader;
  /** Where the user's own jobs were bundled. Default: in the run's scratch folder. */
  jobFolder?: string;
}

function planLocally(
  request: ValidRequest,
  scratch: string,
  { workers = availableParallelism(), cache, readPiece }: LocalOptions,
): Promise<DraftPlan> {
  return draftPlan(anyStorage, request, {
    runId: scratch,
    work: join(scratch, 'work'),
    cache: cache ? absolute(cache) : join(scratch, 'partials'),
    maxPartialAgeMs: Infinity,
    packages: cache ? installedPackages() : [],
    splitSizeBytes(totalBytes, fileCount) {
      // A mapper that sees every post can leave out the keys that will be no row.
      if (readPiece) return Number.MAX_SAFE_INTEGER;
      const maxBytes = cache ? CACHED_SPLIT_BYTES : MAX_SPLIT_BYTES;
      const rounds = Math.max(fileCount > 1 ? SPLITS_PER_WORKER : 1, Math.ceil(totalBytes / workers / maxBytes));
      return Math.max(MIN_SPLIT_BYTES, Math.ceil(totalBytes / workers / rounds));
    },
    partitions: (totalBytes) => (totalBytes > MIN_SPLIT_BYTES ? Math.min(workers, 64) : 1),
  });
}

function crewFor({ bytes, request }: Plan, { workers, hasThreadToItself, readPiece }: LocalOptions): Crew {
  if (readPiece) return { threads: 0, isJoined: true, readPiece };
  if (workers === undefined && bytes < INLINE_BYTES) return { threads: 0, isJoined: true };
  // A user's job may never return, and must not keep this thread from hearing Ctrl-C.
  const isJoined = hasThreadToItself === true && !request.ownJobs?.length;
  return { threads: (workers ?? availableParallelism()) - Number(isJoined), isJoined };
}

/** Runs a request on this machine and returns the location of its summary, which may be in `scratch`. */
export async function runLocally(...given: Parameters<typeof planAndRun>): Promise<string> {
  // The next plan keeps that file whole, and reuses what was counted of the others.
  for (const met = new Set<string>(); ; ) {
    try {
      return await planAndRun(...given);
    } catch (error) {
      if (!isWronglyCut(error) || met.has(error.message)) throw error;
      met.add(error.message);
    }
  }
}

async function planAndRun(
  request: ValidRequest,
  missingSources: string[],
  scratch: string,
  options: LocalOptions,
): Promise<string> {
  const { workers, signal, onProgress } = options;
  if (workers !== undefined && !(Number.isInteger(workers) && workers > 0))
    throw new UsageError('"workers" must be a whole number above 0');
  const draft = await planLocally(request, scratch, options);
  let { plan } = draft;
  plan.missingSources = missingSources;
  plan.jobFolder = options.jobFolder ?? jobFolderIn(scratch);
  for (const { name, opensFiles } of request.ownJobs ?? []) {
    if (opensFiles && options.cache)
      plan.warnings.push(`--cache had no effect: job "${name}" opens files that may have changed; import them instead`);
  }
  const { output } = plan.request;
  let reading = 'Reading';
  let total = plan.bytes - plan.reusedBytes;
  let done = 0;
  const pool = new Pool(crewFor(plan, options), (bytes) => {
    done = Math.min(total, done + bytes);
    onProgress?.({ stage: reading, done, total, unit: 'bytes' });
  });
  const host = localHost();
  const staged = join(scratch, 'results');
  const runRound = async (tasks: Record<TaskStage, Task[]>) => {
    for (const [stage, some] of stagesOf(plan, tasks)) await pool.runAll(stage, plan, some, signal);
  };
  try {
    await runRound(await savePlan(host, draft));
    const second = await planSecondRound(host, plan, Infinity);
    if (second) {
      [plan, reading, total, done] = [second.plan, 'Leaving out repeats', second.bytesToRead, 0];
      await runRound(second.tasks);
    }
    // The threads end while the results are written.
    void pool.close();
    onProgress?.({ stage: 'Writing', done: total, total, unit: 'bytes' });
    const { outputs } = await publish(host, plan, staged, signal);
    if (output) await deliver(staged, outputs, { output, force: request.force }, signal);
    return joinLocation(output ?? staged, SUMMARY_FILE);
  } finally {
    await pool.close();
  }
}
