import { createHash } from 'node:crypto';
import { InputError } from '../../errors.ts';
import { listInputs, sameInputNames } from '../../input/listing.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import { onlyPrepared, prepareJobs } from '../../jobs/prepare.ts';
import { selectJobs } from '../../jobs/requested.ts';
import { watchOptions } from '../../options/watch.ts';
import type { ValidRequest } from '../../request.ts';
import { namedFields } from '../../selection/field-presence.ts';
import { baseName, joinLocation } from '../../storage/location.ts';
import { readBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { PLAN_VERSION } from '../layout.ts';
import type { Piece, Plan, Split } from '../types.ts';
import { refuseHarmfulOutput, refuseOccupiedOutput, refuseUnfitTables } from './output.ts';
import { openKey, withoutAccounts } from './pseudonym-key.ts';
import { optionsFingerprint, PartialCache, runtimeData } from './reuse.ts';
import { effortBytes, makeSplits, pieceBytes, type SplitSize, splitBytes } from './splits.ts';
import type { DraftPlan } from './store.ts';
import { weighed } from './weights.ts';

/** Up to this many partials, each combiner reads them all. Above it, merge tasks gather them first. */
const MAX_DIRECT_PARTIALS = 64;

export interface PlanSettings {
  runId: string;
  /** The run's own folder, and the one that holds partials across runs. */
  work: string;
  cache: string;
  maxPartialAgeMs: number;
  /** The versions of the packages that the code loads, where they are not built into it. */
  packages?: string[];
  /** Defaults for a request that leaves them out, from the input's `effortBytes`. */
  splitSizeBytes(totalBytes: number, fileCount: number): number;
  partitions(totalBytes: number): number;
  /** Looks for splits that their host may not finish. */
  screen?(storage: Storage, splits: readonly Split[], request: ValidRequest): Promise<Screening>;
}

export interface Screening {
  /** The files that are to be left out. */
  refused: string[];
  warnings: string[];
}

/** A request's own split size is in stored bytes. The default is in `effortBytes`. */
export function splitSizeOf({ splitSize }: ValidRequest, defaultLimit: number): SplitSize {
  return splitSize ? { limit: splitSize, measure: pieceBytes } : { limit: defaultLimit, measure: effortBytes };
}

type PlannedJob = { job: AskedJob; options: ValidRequest };

/** The files that the jobs want, weighed. The listing itself is let go, since it may have millions of entries. */
async function offeredFiles(storage: Storage, request: ValidRequest, jobs: readonly PlannedJob[]) {
  const { objects, warnings } = await listInputs(storage, request.input);
  await refuseHarmfulOutput(storage, request, objects);
  const pseudonyms = await openKey(storage, request, objects);
  const names = objects.map(({ location }) => baseName(location));
  const wanted = objects.filter((_, at) => !jobs.some(({ job, options }) => job.skipsFile?.(names[at]!, options)));
  return {
    warnings: [...jobs.flatMap(({ job, options }) => job.fileWarnings?.(names, options) ?? []), ...warnings],
    offered: await weighed(storage, wanted, request),
    skippedFiles: objects.length - wanted.length,
    pseudonyms,
  };
}

function markOf(objects: readonly Piece[]): string {
  const hash = createHash('sha256');
  for (const { location, size, etag } of objects) hash.update(`${location}\0${size}\0${etag}\0`);
  return hash.digest('hex').slice(0, 32);
}

/** Decides what every task will do, and writes nothing. */
export async function draftPlan(storage: Storage, request: ValidRequest, settings: PlanSettings): Promise<DraftPlan> {
  const startedMs = Date.now();
  refuseUnfitTables(request);
  await refuseOccupiedOutput(storage, request);
  const jobs = selectJobs(request).map(({ job }) => ({ job, ...watchOptions(request) }));
  const others = onlyPrepared(request, jobs).map((job) => ({ job, ...watchOptions(request) }));
  const { prepared, warnings } = await prepareJobs((location) => readBytes(storage, location), [...jobs, ...others]);
  const { offered, skippedFiles, pseudonyms, ...listing } = await offeredFiles(storage, request, jobs);
  const keyFingerprint = pseudonyms?.fingerprint;
  const effort = offered.reduce((sum, object) => sum + effortBytes(object), 0);

  const partials = joinLocation(
    settings.cache,
    optionsFingerprint(request, { ...prepared, keyFingerprint }, settings.packages),
  );
  const cache = await PartialCache.open(storage, partials, settings.maxPartialAgeMs, offered);
  const splitSize = splitSizeOf(request, settings.splitSizeBytes(effort, offered.length));
  const { kept, rest } = cache.match(offered);
  const divided = [...kept, ...(await makeSplits(storage, rest, splitSize, request))];
  const lacking = await cache.lacking(divided);
  const screening = await settings.screen?.(storage, lacking, request);
  const refused = new Set(screening?.refused);
  const isKept = ({ location }: Piece) => !refused.has(location);
  const objects = offered.filter(isKept);
  if (refused.size > 0 && objects.length === 0) throw new InputError(screening!.warnings[0]);
  const splits = divided.filter(({ pieces }) => pieces.every(isKept));
  const pending = lacking.filter(({ pieces }) => pieces.every(isKept));
  const bytes = objects.reduce((sum, { size }) => sum + size, 0);
  // Two levels of about the square root each keep both a merger's and a combiner's reads few.
  const fanIn = Math.max(MAX_DIRECT_PARTIALS / 2, Math.ceil(Math.sqrt(splits.length)));

  const plan: Plan = {
    version: PLAN_VERSION,
    runId: settings.runId,
    startedMs,
    request,
    shownRequest: pseudonyms && withoutAccounts(request, pseudonyms),
    prepared,
    optionsUsed: Object.fromEntries(jobs.map(({ job, used }) => [job.name, [...used]])),
    runtime: runtimeData(),
    keyFingerprint,
    work: settings.work,
    partials,
    files: objects.length,
    inputMark: markOf(objects),
    skippedFiles,
    refusedFiles: [...refused],
    bytes,
    reusedBytes: pending.reduce((left, split) => left - splitBytes(split), bytes),
    splits: splits.length,
    tasks: {
      map: pending.length,
      merge: splits.length > MAX_DIRECT_PARTIALS ? Math.ceil(splits.length / fanIn) : 0,
      combine: request.partitions ?? settings.partitions(effort),
    },
    passes: Math.max(1, ...jobs.map(({ job }) => job.answering.passes.length)),
    fanIn,
    warnings: [
      ...warnings,
      ...listing.warnings,
      ...(namedFields(request).includes('input') ? sameInputNames(request.input) : []),
      ...objects
        .filter(({ location, size }) => size === 0 && request.input.includes(location))
        .slice(0, 20)
        .map(({ location }) => `${location}: is empty`),
      ...(screening?.warnings ?? []),
    ],
    missingSources: [],
  };
  return { plan, splits, pending, order: objects.map(({ location }) => location), cache };
}
