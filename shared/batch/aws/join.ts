// Result files that are too large for the publisher to put together by itself. It begins a multipart upload for each
// and plans its parts; join tasks fill the parts in parallel; then the publisher completes the uploads.
import pMap from 'p-map';
import type { JoinedFile } from '../../results/folder.ts';
import { SUMMARY_FILE } from '../../results/summary.ts';
import { joinLocation } from '../../storage/location.ts';
import { bytesIn, multipartOf, PART_LIMITS, type Upload } from '../../storage/multipart.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { workLayout } from '../layout.ts';
import { READ_CONCURRENCY } from '../partials/receipt.ts';
import type { Host, Plan, Task, Usage } from '../types.ts';
import { cutIntoParts } from './join-parts.ts';
import { joiningSeconds, MODEL, PUBLISHING_TASK_SECONDS } from './model.ts';
import { StageOrders } from './orders.ts';

/** The publisher copies ranges one after another, and does so for at most this long. */
const MAX_COPYING_SECONDS = 30;

interface Part {
  upload: Upload;
  number: number;
  ranges: ByteRange[];
}

/** A file has either an upload or, if it is left to the publisher, its ranges. */
type PlannedFile = JoinedFile & { upload?: Upload };

const orders = new StageOrders<Part[], { uploadId: string; tag: string }[]>('join');

export function needsJoinTasks({ request }: Plan, files: readonly JoinedFile[]): boolean {
  const ranges = files.flatMap((file) => file.ranges);
  const seconds = ranges.length * MODEL.firstByteSeconds + bytesIn(ranges) / MODEL.networkBytesPerSecond;
  return (
    seconds > MAX_COPYING_SECONDS || bytesIn(ranges) > Math.max(PART_LIMITS.minBytes, request.splitSize ?? Infinity)
  );
}

function packIntoTasks(parts: readonly Part[], maxBytes = Infinity): Part[][] {
  const tasks: Part[][] = [];
  let [seconds, bytes] = [Infinity, 0];
  for (const part of parts) {
    if (seconds >= PUBLISHING_TASK_SECONDS || bytes >= maxBytes) {
      tasks.push([]);
      [seconds, bytes] = [0, 0];
    }
    tasks.at(-1)!.push(part);
    seconds += joiningSeconds(part.ranges);
    bytes += bytesIn(part.ranges);
  }
  return tasks;
}

/** Begins the uploads in `destination`, and writes what each join task is to do. */
export async function planJoin(storage: Storage, plan: Plan, destination: string, files: readonly JoinedFile[]) {
  const { splitSize } = plan.request;
  const planFile = async ({ name, ranges }: JoinedFile) => {
    // The publisher adds the end of the summary, and only an upload's last part may be small.
    if (bytesIn(ranges) < (name === SUMMARY_FILE ? PART_LIMITS.minBytes : 1))
      return { file: { name, ranges }, parts: [] };
    const upload = await multipartOf(storage).begin(joinLocation(destination, name));
    const parts = cutIntoParts(ranges, splitSize).map((ranges, index) => ({ upload, number: index + 1, ranges }));
    return { file: { name, ranges: [], upload }, parts };
  };
  const planned = await pMap(files, planFile, { concurrency: READ_CONCURRENCY });
  const tasks = packIntoTasks(
    planned.flatMap(({ parts }) => parts),
    splitSize,
  );
  await orders.save(storage, plan, tasks);
  await writeJson(
    storage,
    workLayout(plan.work).joinedFiles,
    planned.map(({ file }): PlannedFile => file),
  );
}

/** Fills some parts. A second attempt writes the same bytes under the same numbers. */
export function join(host: Host, plan: Plan, task: Task): Promise<void> {
  const fill = async ({ upload, number, ranges }: Part) => ({
    uploadId: upload.id,
    tag: await multipartOf(host.storage).joinPart(upload, number, ranges),
  });
  return orders.carryOut(host, plan, task, (parts) => pMap(parts, fill, { concurrency: 1 }));
}

/** The files as the join tasks left them, or nothing if one of their uploads is no longer open. */
export async function loadJoined(
  storage: Storage,
  plan: Plan,
): Promise<{ files: JoinedFile[]; usage?: Usage } | undefined> {
  const files = await readJson<PlannedFile[]>(storage, workLayout(plan.work).joinedFiles);
  const isUsable = ({ upload }: PlannedFile) => !upload || multipartOf(storage).isOpen(upload);
  if ((await pMap(files, isUsable, { concurrency: READ_CONCURRENCY })).includes(false)) return undefined;
  const { outcomes, usage } = await orders.outcomes(storage, plan);
  const parts = outcomes.flat();
  const tagsOf = ({ id }: Upload) => parts.filter(({ uploadId }) => uploadId === id).map(({ tag }) => tag);
  return {
    files: files.map(({ upload, ...file }) => ({ ...file, begun: upload && { upload, tags: tagsOf(upload) } })),
    usage,
  };
}
