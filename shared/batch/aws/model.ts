import { bytesIn, FETCHES } from '../../storage/multipart.ts';
import type { ByteRange } from '../../storage/storage.ts';

/** How long things are taken to last on AWS. Tasks are sized and costs estimated by this. None of it was measured there. */
export const MODEL = {
  /** What one Lambda instance is reported to get from S3. */
  networkBytesPerSecond: 78e6,
  /** Starting a child execution and a Lambda, and a task's own few requests. */
  taskOverheadSeconds: 1.5,
  firstByteSeconds: 0.15,
  filesOpenedAtOnce: 8,
  listingPageSeconds: 0.2,
  /** Of ranked entries, merged and written as rows. */
  renderedBytesPerSecond: 4e6,
} as const;

/** How long one part of a joined file takes. Bytes that pass through a Lambda cross its network twice. */
export function joiningSeconds(ranges: readonly ByteRange[]): number {
  const transfer = bytesIn(ranges) / MODEL.networkBytesPerSecond;
  if (ranges.length === 1) return MODEL.firstByteSeconds + transfer;
  return MODEL.firstByteSeconds * (1 + Math.ceil(ranges.length / FETCHES.atOnce)) + 2 * transfer;
}
