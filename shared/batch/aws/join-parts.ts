import { bytesIn, PART_LIMITS } from '../../storage/multipart.ts';
import type { ByteRange } from '../../storage/storage.ts';
import { MIB } from '../../text/quantities.ts';
import { joiningSeconds, PUBLISHING_TASK_SECONDS } from './model.ts';

/** Some part numbers are left for the end of a summary, which is written last. */
const MAX_PARTS = PART_LIMITS.count - 100;
const USUAL_PART_BYTES = 256 * MIB;

/** More parts for many bytes or many small ranges, as far as S3's limits allow. */
function partCount(ranges: readonly ByteRange[], wantedBytes: number): number {
  const bytes = bytesIn(ranges);
  const wanted = Math.ceil(Math.max(bytes / wantedBytes, joiningSeconds(ranges) / PUBLISHING_TASK_SECONDS));
  return Math.max(1, Math.min(wanted, MAX_PARTS, Math.floor(bytes / PART_LIMITS.minBytes)));
}

/** Cuts the ranges that make up a file into parts of equal size, of about `wantedBytes` where that is allowed. */
export function cutIntoParts(ranges: readonly ByteRange[], wantedBytes = USUAL_PART_BYTES): ByteRange[][] {
  const count = partCount(ranges, Math.min(wantedBytes, USUAL_PART_BYTES));
  const bytes = bytesIn(ranges);
  const parts: ByteRange[][] = [];
  let roomBytes = 0;
  for (const { location, start, end } of ranges) {
    for (let position = start; position < end; ) {
      if (roomBytes === 0) {
        roomBytes = Math.floor(bytes / count) + (parts.length < bytes % count ? 1 : 0);
        parts.push([]);
      }
      const taken = Math.min(roomBytes, end - position);
      parts.at(-1)!.push({ location, start: position, end: position + taken });
      position += taken;
      roomBytes -= taken;
    }
  }
  return parts;
}
