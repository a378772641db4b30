// The results of scheduled runs: a folder for each, named by its time, and `latest.json`, which points to the newest.
// Each question has such a `folder`, and so has the setting `schedule`.
import pMap from 'p-map';
import { inBucket } from '../../deployment/grants.ts';
import { LATEST_POINTER, PREFIXES, scheduledResults } from '../../deployment/names.ts';
import { SUMMARY_FILE } from '../../results/summary.ts';
import { isOccupied, readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { DAY_MS } from '../../text/time-zone.ts';
import { workLayout } from '../layout.ts';
import { digest } from '../plan/splits.ts';
import type { DraftPlan } from '../plan/store.ts';
import type { Piece, Plan } from '../types.ts';
import type { RunOutput } from './events.ts';
import { workFolder } from './sizing.ts';

const POINTER_VERSION = 1;

interface Pointer extends Omit<RunOutput, 'cloud'> {
  /** Of all that the results depend on. Missing where a second run might give other results. */
  fingerprint?: string;
}

export function scheduledFolder(root: string, question?: { name: string }): string {
  return inBucket(root, scheduledResults(question?.name));
}

/** The time in the name of the scheduled run's folder that holds this location, if one does. */
function scheduledMs(folder: string, location: string): number | undefined {
  const stamp = location.startsWith(folder) ? location.slice(folder.length) : '';
  const [, day, hours, minutes, seconds] = /^(\d{4}-\d\d-\d\d)T(\d\d)-(\d\d)-(\d\d)Z\//.exec(stamp) ?? [];
  return day ? Date.parse(`${day}T${hours}:${minutes}:${seconds}Z`) : undefined;
}

async function readPointer(storage: Storage, folder: string): Promise<Pointer | undefined> {
  const location = folder + LATEST_POINTER;
  return (await storage.stat(location)) && readJson(storage, location);
}

/** Equal for two scheduled runs with the same code, settings and files. Other runs have none. */
export function scheduledFingerprint(root: string, { plan, splits, order }: DraftPlan): string | undefined {
  const { input: _, output = '', ...options } = plan.request;
  if (scheduledMs(scheduledFolder(root, options.question), output) === undefined || plan.missingSources.length > 0)
    return undefined;
  const etagsOf = (piece: Piece) => [piece, ...(piece.companions ?? [])].map(({ etag }) => etag);
  const etags = new Map(splits.flatMap(({ pieces }) => pieces.map((piece) => [piece.location, etagsOf(piece)])));
  // Every fetch of the feeds is saved under a new name, so only its content can show that nothing changed.
  const feeds = inBucket(root, PREFIXES.feeds);
  const files = order.map((location) => [location.startsWith(feeds) ? feeds : location, etags.get(location)]);
  // The name of the partials' folder covers the code, the job files, and any other file that an option names.
  return digest([plan.partials, options, files, plan.refusedFiles]);
}

/** The fingerprint that the planner saved, unless a file could not be fetched: it may be readable next time. */
export async function plannedFingerprint(storage: Storage, root: string, plan: Plan): Promise<string | undefined> {
  const { fingerprint, faulted } = workLayout(workFolder(root, plan.runId));
  if (!(await storage.stat(fingerprint)) || (await isOccupied(storage, faulted))) return undefined;
  return readJson(storage, fingerprint);
}

/** The latest results, if they are still there and a run with this fingerprint would only copy them. */
export async function unchangedResults(
  storage: Storage,
  folder: string,
  wanted: string,
): Promise<RunOutput | undefined> {
  const pointer = await readPointer(storage, folder);
  if (pointer?.fingerprint !== wanted || !(await storage.stat(pointer.summary))) return undefined;
  const { results, summary, report, complete, stats } = pointer;
  return { results, summary, report, complete, stats, unchanged: true };
}

/** Points `latest.json` at a scheduled run. An older run, redriven late, does not move it back. */
export async function pointToLatest(storage: Storage, folder: string, output: RunOutput, fingerprint?: string) {
  const { results, summary, report, complete, stats } = output;
  if (scheduledMs(folder, results) === undefined) return;
  const current = await readPointer(storage, folder);
  if (current && current.results > results) return;
  const pointer: Pointer = { results, summary, report, complete, stats, fingerprint };
  await writeJson(storage, folder + LATEST_POINTER, { version: POINTER_VERSION, ...pointer });
}

/**
 * Removes scheduled results that are more than `days` old, and returns how many files that was. The newest stay, and so
 * do those that `latest.json` points to, which are older while a feed is dead. A lifecycle rule could spare neither.
 */
export async function expireScheduledResults(storage: Storage, folder: string, days: number, nowMs = Date.now()) {
  const files: { location: string; timeMs: number }[] = [];
  for await (const { location } of storage.list(folder)) {
    const timeMs = scheduledMs(folder, location);
    if (timeMs !== undefined) files.push({ location, timeMs });
  }
  const isSummary = ({ location }: { location: string }) => location.endsWith(`/${SUMMARY_FILE}`);
  const newestMs = files.filter(isSummary).reduce((newest, { timeMs }) => Math.max(newest, timeMs), 0);
  const latestMs = scheduledMs(folder, (await readPointer(storage, folder))?.results ?? '');
  const old = files.filter(({ timeMs }) => timeMs < Math.min(newestMs, nowMs - days * DAY_MS) && timeMs !== latestMs);
  // Summaries go first, so that a folder that is partly removed never passes for a whole one.
  for (const group of [old.filter(isSummary), old.filter((file) => !isSummary(file))])
    await pMap(group, ({ location }) => storage.remove(location), { concurrency: 16 });
  return old.length;
}
