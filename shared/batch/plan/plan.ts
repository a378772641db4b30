import { decodedText, guessedEncoding } from '../../bytes/decoded-text.ts';
import { listInputs } from '../../input/listing.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { ValidRequest } from '../../request.ts';
import { baseName, joinLocation } from '../../storage/location.ts';
import { readBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { PLAN_VERSION } from '../layout.ts';
import type { Plan, Split } from '../types.ts';
import { refuseHarmfulOutput, refuseOccupiedOutput } from './output.ts';
import { optionsFingerprint, PartialCache } from './reuse.ts';
import { effortBytes, makeSplits, pieceBytes, splitBytes } from './splits.ts';

/** Up to this many partials, each combiner reads them all. Above it, merge tasks gather them first. */
export const MAX_DIRECT_PARTIALS = 64;

export interface PlanSettings {
  runId: string;
  /** The run's own folder, and the one that holds partials across runs. */
  work: string;
  cache: string;
  maxPartialAgeMs: number;
  /** Defaults for a request that leaves them out, from the input's `effortBytes`. */
  splitSizeBytes(totalBytes: number): number;
  partitions(totalBytes: number): number;
  /** Warns of a split that its host may not finish. */
  warnAbout?(split: Split): string | undefined;
}

export interface DraftPlan {
  plan: Plan;
  splits: Split[];
  /** Those that have no partial yet. */
  pending: Split[];
  /** Input locations in input order. */
  order: string[];
  cache: PartialCache;
}

async function prepareJobs(storage: Storage, request: ValidRequest) {
  const prepared: Record<string, unknown> = {};
  const warnings: string[] = [];
  const loadText = async (location: string) => {
    const bytes = await readBytes(storage, location);
    const guess = guessedEncoding(bytes);
    if (guess) warnings.push(`${location}: is not UTF-8, and was read as ${guess}; if that is wrong, save it as UTF-8`);
    return decodedText(bytes);
  };
  for (const { job } of selectJobs(request)) if (job.prepare) prepared[job.name] = await job.prepare(request, loadText);
  return { prepared, warnings };
}

/** Decides what every task will do, and writes nothing. */
export async function draftPlan(storage: Storage, request: ValidRequest, settings: PlanSettings): Promise<DraftPlan> {
  const startedMs = Date.now();
  await refuseOccupiedOutput(storage, request);
  const { prepared, warnings } = await prepareJobs(storage, request);
  const jobs = selectJobs(request);
  const listing = await listInputs(storage, request.input);
  await refuseHarmfulOutput(storage, request, listing.objects);
  const objects = listing.objects
    .filter(({ location }) => !jobs.some(({ job }) => job.skipsFile?.(baseName(location), request)))
    .map(({ location, etag, size }) => ({ location, etag, size }));
  const bytes = objects.reduce((sum, { size }) => sum + size, 0);
  const effort = objects.reduce((sum, object) => sum + effortBytes(object), 0);

  const partials = joinLocation(settings.cache, optionsFingerprint(request, prepared));
  const cache = await PartialCache.open(storage, partials, settings.maxPartialAgeMs);
  const splitSize = request.splitSize
    ? { limit: request.splitSize, measure: pieceBytes }
    : { limit: settings.splitSizeBytes(effort), measure: effortBytes };
  const { kept, rest } = cache.match(objects);
  const splits = [...kept, ...(await makeSplits(storage, rest, splitSize, request))];
  const pending = splits.filter(({ id }) => !cache.has(id));
  // Two levels of about the square root each keep both a merger's and a combiner's reads few.
  const fanIn = Math.max(MAX_DIRECT_PARTIALS / 2, Math.ceil(Math.sqrt(splits.length)));

  const plan: Plan = {
    version: PLAN_VERSION,
    runId: settings.runId,
    startedMs,
    request,
    prepared,
    work: settings.work,
    partials,
    files: objects.length,
    bytes,
    reusedBytes: pending.reduce((left, split) => left - splitBytes(split), bytes),
    splits: splits.length,
    tasks: {
      map: pending.length,
      merge: splits.length > MAX_DIRECT_PARTIALS ? Math.ceil(splits.length / fanIn) : 0,
      combine: request.partitions ?? settings.partitions(effort),
    },
    fanIn,
    warnings: [
      ...warnings,
      ...listing.warnings,
      ...pending.flatMap((split) => settings.warnAbout?.(split) ?? []).slice(0, 20),
    ],
    missingSources: [],
  };
  return { plan, splits, pending, order: objects.map(({ location }) => location), cache };
}
