// Rankings that are too long for the publisher to write by itself. Render tasks each turn one slice of the rows into
// text, and the texts are then joined like any other ranges.
import { selectJobs } from '../../jobs/requested.ts';
import type { JoinedFile } from '../../results/folder.ts';
import { type Leading, type LeadingPart, LeadingRows } from '../../results/report/leading-rows.ts';
import { bytesIn } from '../../storage/multipart.ts';
import type { ByteRange, ObjectWriter, Storage } from '../../storage/storage.ts';
import { KIB } from '../../text/quantities.ts';
import { newDataLocation } from '../layout.ts';
import { cutIntoSlices, type Slice, wholeSlice } from '../partials/slices.ts';
import { topOf } from '../partials/sorted-runs.ts';
import type { Rankings } from '../stages/publish.ts';
import { type Section, writeSlice } from '../stages/sections.ts';
import type { Host, Plan, Task } from '../types.ts';
import { MODEL, PUBLISHING_TASK_SECONDS } from './model.ts';
import { StageOrders } from './orders.ts';

const MIN_SLICE_BYTES = 64 * KIB;

type Order = Omit<Section, 'job'> & { job: string; slice: Slice };
type Outcome = { job: string; leading: LeadingPart; texts: [file: string, range: ByteRange][] };

const orders = new StageOrders<Order, Outcome>('render');

/** A request's split size also bounds what a publishing task is given. */
function sliceBytes({ request: { splitSize = Infinity } }: Plan): number {
  return Math.min(PUBLISHING_TASK_SECONDS * MODEL.renderedBytesPerSecond, Math.max(MIN_SLICE_BYTES, splitSize));
}

export function needsRenderTasks(plan: Plan, { sections }: Rankings): boolean {
  return bytesIn(sections.flatMap(({ runs }) => runs)) > sliceBytes(plan);
}

export function planRender(storage: Storage, plan: Plan, { sections }: Rankings): Promise<void> {
  const sliced = sections.flatMap(({ job, kind, isFirst, runs }) => {
    // Rows that nothing counted are added to a whole ranking, which is then a short one.
    const slices = job.alwaysGroups
      ? [wholeSlice(runs)]
      : cutIntoSlices(runs, sliceBytes(plan), topOf(job, kind, plan.request) !== 'all');
    return slices.map((slice) => ({ job: job.name, kind, isFirst, slice }));
  });
  return orders.save(storage, plan, sliced);
}

/** Writes what one slice adds to each of its files, as an object for each. */
export function render(host: Host, plan: Plan, task: Task): Promise<void> {
  const { storage } = host;
  return orders.carryOut(host, plan, task, async ({ slice, ...section }, output) => {
    const { job } = selectJobs(plan.shownRequest ?? plan.request).find(({ job }) => job.name === section.job)!;
    const opened = new Map<string, { location: string; writer: ObjectWriter }>();
    const open = async (file: string) => {
      const location = newDataLocation(output);
      if (!opened.has(file)) opened.set(file, { location, writer: await storage.create(location) });
      return opened.get(file)!.writer;
    };
    const leading = await writeSlice(storage, plan.request, { ...section, job }, slice, open);
    const texts: Outcome['texts'] = [];
    for (const [file, { location, writer }] of opened) {
      await writer.close();
      texts.push([file, { location, start: 0, end: (await storage.stat(location))!.size }]);
    }
    return { job: job.name, leading: leading.part(), texts };
  });
}

/** The files of rows as ranges of what the render tasks wrote, and the rows for the report. */
export async function loadRendered(storage: Storage, plan: Plan, { jobs }: Rankings) {
  const { outcomes, usage } = await orders.outcomes(storage, plan);
  const texts = outcomes.flatMap((outcome) => outcome.texts);
  const files = [...new Set(texts.map(([file]) => file))].map(
    (name): JoinedFile => ({ name, ranges: texts.filter(([file]) => file === name).map(([, range]) => range) }),
  );
  const reported: Record<string, Leading> = {};
  for (const job of jobs) {
    const leading = new LeadingRows(job, plan.request.by);
    for (const outcome of outcomes) if (outcome.job === job.name) leading.join(outcome.leading);
    reported[job.name] = leading.whole();
  }
  return { files, reported, usage };
}
