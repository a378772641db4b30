import { hasRivals } from '../../engine/comparison.ts';
import { emptyStats } from '../../input/stats.ts';
import { mergeSelections, noSelection } from '../../selection/stats.ts';
import { writeObject } from '../../storage/objects.ts';
import { BUCKET_COUNT } from '../../tally/buckets.ts';
import { mergeEncoded } from '../../tally/codec.ts';
import { rowLimit } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import { newDataLocation, workLayout } from '../layout.ts';
import { DataWriter, newWindow, readFrames } from '../partials/frames.ts';
import { PartialWriter, Tallies } from '../partials/partial.ts';
import { Partition } from '../partials/partition.ts';
import { gather, loadReceipts, type RankedReceipt, saveReceipt } from '../partials/receipt.ts';
import { topOf, writeSortedRuns } from '../partials/sorted-runs.ts';
import { splitOutputs } from '../plan/store.ts';
import type { Host, Plan, Task } from '../types.ts';
import { RepeatFinder } from '../unique/repeat-finder.ts';

function outputOf(plan: Plan, pass: number, partition: number): string {
  const layout = workLayout(plan.work);
  return pass === plan.passes - 1 ? layout.ranked(partition) : layout.passedOn(pass, partition);
}

async function inputsOf({ storage }: Host, plan: Plan, pass: number): Promise<string[]> {
  if (pass > 0) return Array.from({ length: plan.tasks.combine }, (_, index) => outputOf(plan, pass - 1, index));
  if (plan.tasks.merge === 0) return splitOutputs(storage, plan);
  return Array.from({ length: plan.tasks.merge }, (_, index) => workLayout(plan.work).merged(index));
}

/** Merges what every combiner of the pass before had for all combiners of this one. */
async function loadTotals({ storage }: Host, receipts: readonly Partial<RankedReceipt>[], byJob: readonly Tally[]) {
  for (const { totals } of receipts) {
    if (!totals) continue;
    for await (const { jobIndex, entries } of readFrames(storage, totals, newWindow(totals.end - totals.start)))
      mergeEncoded(byJob[jobIndex]!, entries);
  }
}

/**
 * Merges one partition of every partial. A key lives in one bucket, so its count is whole here. A job's last pass ranks
 * its keys, and an earlier one writes a partial for the next.
 */
export async function combine(host: Host, plan: Plan, { index, pass = 0 }: Task): Promise<void> {
  const receipts = await loadReceipts<RankedReceipt>(host.storage, await inputsOf(host, plan, pass));
  const whole = gather(plan, receipts);
  // Every combiner reads the same receipts; the first alone passes their totals on.
  const carried = index === 0 ? whole : { stats: emptyStats(), selection: noSelection() };
  const earlier = pass > 0 ? receipts[index] : undefined;
  const [runs, repeats] = [[...(earlier?.runs ?? [])], [...(earlier?.repeats ?? [])]];
  // After a repeat there will be a second round, and only its rankings are used.
  const isWanted = () => repeats.length === 0 && !(earlier && receipts.some(({ repeats }) => repeats.length > 0));

  const tallies = new Tallies(plan, host.tallyBudgetBytes, pass);
  const outgoing = new Tallies(plan, host.tallyBudgetBytes / 2, pass + 1);
  const [totalsIn, totalsOut] = [tallies.jobs.map(() => new Tally()), tallies.jobs.map(() => new Tally())];
  await loadTotals(host, receipts, totalsIn);
  if (isWanted()) for (const [at, each] of tallies.passes.entries()) each?.check?.(totalsIn[at]!);
  const uncompared = tallies.jobs
    .filter(({ comparedColumn }, at) => comparedColumn && totalsIn[at]!.size > 0 && !hasRivals(totalsIn[at]!))
    .map(({ name }) => name);
  const context = { ...whole.selection, warnings: {} };
  const repeatFinder = new RepeatFinder(host.storage, plan);
  const boundary = (partition: number) => Math.floor((partition * BUCKET_COUNT) / plan.tasks.combine);
  const output = outputOf(plan, pass, index);
  const location = newDataLocation(output);

  const written = await writeObject(host.storage, location, async (objectWriter) => {
    const writer = new DataWriter(objectWriter, location);
    const partial = new PartialWriter(writer, outgoing, host.pause);
    for await (const byJob of new Partition(host, receipts, tallies).steps(boundary(index), boundary(index + 1))) {
      const found = tallies.places && (await repeatFinder.repeatsIn(tallies.places));
      if (found?.length) {
        repeats.push({ location, start: writer.position, end: writer.position + found.length });
        await writer.write(found);
      }
      for (const [jobIndex, job] of isWanted() ? tallies.jobs.entries() : []) {
        if (byJob[jobIndex]!.size === 0) continue;
        const running = tallies.passes[jobIndex]!.run(byJob[jobIndex]!, {
          context,
          limit: rowLimit(topOf(job, job.network ? 'edges' : 'ranking', plan.request)),
          next: outgoing.byJob[jobIndex]!,
          totalsIn: totalsIn[jobIndex]!,
          totalsOut: totalsOut[jobIndex]!,
        });
        let step = running.next();
        for (; !step.done; step = running.next()) await partial.spillIfFull();
        await partial.spillIfFull();
        const sorted = step.value ? await writeSortedRuns(writer, job, jobIndex, step.value, plan.request) : [];
        runs.push(...sorted.map((run) => ({ location, ...run })));
      }
    }
    if (pass < plan.passes - 1) await partial.spill();
    const start = writer.position;
    for (const [jobIndex, tally] of totalsOut.entries())
      await writer.writeEntries(jobIndex, tally, tally.entryNumbers());
    await writer.flush();
    tallies.release();
    return {
      segments: partial.segments,
      totals: writer.position > start ? { location, start, end: writer.position } : undefined,
    };
  });

  const { warnings, timelineUnit } = context;
  const selection = mergeSelections([carried.selection, { ...noSelection(), warnings, timelineUnit, uncompared }]);
  await saveReceipt<RankedReceipt>(host, plan, output, {
    ...carried,
    ...written,
    selection,
    data: location,
    lines: [],
    runs,
    repeats,
  });
}
