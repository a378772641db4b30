import { forEachLine, lineBlocks } from '../../bytes/lines.ts';
import { InputError } from '../../errors.ts';
import { readJson, writeJson, writeObject } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { isHeavy } from '../aws/heavy.ts';
import { partialsLayout, receiptLocation, type TaskStage, workLayout } from '../layout.ts';
import type { Host, Plan, Split, Task } from '../types.ts';
import { sumUsage } from '../usage.ts';
import type { PartialCache } from './reuse.ts';
import { SOURCE_HASH } from './source-hash.generated.ts';

/** A plan that is decided and not yet written. */
export interface DraftPlan {
  plan: Plan;
  splits: Split[];
  /** Those that have no partial yet. */
  pending: Split[];
  /** Input locations in input order. */
  order: string[];
  /** Is told how the input was divided, unless that is known already. */
  cache?: PartialCache;
}

/** `ranks` gives each piece's file's place in the input order. */
export interface StoredSplit extends Split {
  ranks: number[];
}

function numbered(count: number): Task[] {
  return Array.from({ length: count }, (_, index) => ({ index }));
}

/** Writes the plan and a manifest per stage, and returns the manifests. */
export async function savePlan(
  { storage, usage, handsOverPlan }: Host,
  { plan, splits, pending, order, cache }: DraftPlan,
): Promise<Record<TaskStage, Task[]>> {
  const layout = workLayout(plan.work);
  const rankOf = new Map<string, number>();
  for (const [rank, location] of order.entries()) rankOf.set(location, rank);
  const pendingIds = new Set(pending.map(({ id }) => id));
  const tasks = { map: [] as Task[], merge: numbered(plan.tasks.merge), combine: numbered(plan.tasks.combine) };
  await writeObject(storage, layout.splits, async (writer) => {
    let start = 0;
    for (const [index, split] of splits.entries()) {
      const stored: StoredSplit = { ...split, ranks: split.pieces.map(({ location }) => rankOf.get(location) ?? 0) };
      const line = Buffer.from(`${JSON.stringify(stored)}\n`);
      await writer.write(line);
      if (pendingIds.has(split.id))
        tasks.map.push({ index, start, end: start + line.length, ...(isHeavy(split) && { isHeavy: true }) });
      start += line.length;
    }
  });
  await Promise.all([
    ...Object.entries(tasks).map(([stage, manifest]) =>
      writeJson(storage, layout.manifest(stage as TaskStage), manifest),
    ),
    writeJson(
      storage,
      layout.splitIds,
      splits.map(({ id }) => id),
    ),
    cache?.remember(splits),
  ]);
  // Its first two fields tell a listing that this is a work folder.
  const stored = handsOverPlan ? { version: plan.version, runId: plan.runId } : plan;
  await writeJson(storage, layout.plan, {
    ...stored,
    sourceHash: SOURCE_HASH,
    usage: sumUsage([plan.usage, usage?.()]),
  });
  return tasks;
}

/** Refuses the plan of another build. After a deploy in the middle of a run, new code would add to the old code's counts. */
export async function loadPlan(storage: Storage, work: string): Promise<Plan> {
  const { plan: location } = workLayout(work);
  const plan = await readJson<Plan & { sourceHash?: string }>(storage, location);
  if (plan.sourceHash === SOURCE_HASH) return plan;
  throw new InputError(`${location}: was planned by another build, which a deploy has replaced; start the run again`);
}

export function loadSplit(storage: Storage, plan: Plan, { start, end }: Task): Promise<StoredSplit> {
  return readJson(storage, workLayout(plan.work).splits, { start, end });
}

export async function* loadSplits(storage: Storage, plan: Plan): AsyncGenerator<StoredSplit> {
  for await (const { bytes } of lineBlocks(storage.read(workLayout(plan.work).splits))) {
    const splits: StoredSplit[] = [];
    forEachLine(bytes, (start, end) => splits.push(JSON.parse(bytes.toString('utf8', start, end))));
    yield* splits;
  }
}

/** Where every split's partial is, whether this run maps it or reuses it. */
export async function splitOutputs(storage: Storage, plan: Plan): Promise<string[]> {
  const folders = [plan, plan.firstRound].flatMap((round) => (round ? workLayout(round.work).faulted : []));
  const own = new Set<string>();
  for (const folder of folders) for await (const { location } of storage.list(folder)) own.add(location);
  const ids = await readJson<string[]>(storage, workLayout(plan.work).splitIds);
  return ids.map(
    (id) =>
      folders.map((folder) => folder + id).find((output) => own.has(receiptLocation(output))) ??
      partialsLayout(plan.partials).split(id),
  );
}

/** The stages of a round in their order, each with its tasks. The combiners come once for each pass. */
export function stagesOf({ passes }: Plan, tasks: Record<TaskStage, Task[]>): [TaskStage, Task[]][] {
  const combining = (pass: number): [TaskStage, Task[]] => [
    'combine',
    tasks.combine.map((task) => ({ ...task, pass })),
  ];
  return [['map', tasks.map], ['merge', tasks.merge], ...Array.from({ length: passes }, (_, pass) => combining(pass))];
}
