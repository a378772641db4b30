import { inBucket } from '../../deployment/grants.ts';
import { LATEST_POINTER, SCHEDULED_RESULTS } from '../../deployment/names.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import type { RunOutput } from './events.ts';

const POINTER_VERSION = 1;

/** Points `latest.json` at a scheduled run. An older run, redriven late, does not move it back. */
export async function pointToLatest(
  storage: Storage,
  bucket: string,
  { results, summary, report }: RunOutput,
): Promise<void> {
  const folder = inBucket(bucket, SCHEDULED_RESULTS);
  if (!results.startsWith(folder) || !/^\d{4}-\d\d-\d\dT/.test(results.slice(folder.length))) return;
  const pointer = inBucket(bucket, LATEST_POINTER);
  const current = (await storage.stat(pointer)) && (await readJson<{ results: string }>(storage, pointer));
  if (!current || current.results <= results)
    await writeJson(storage, pointer, { version: POINTER_VERSION, results, summary, report });
}
