import { InputError } from '../errors.ts';
import { joinedInPlace } from '../storage/lent.ts';
import { KIB, MIB } from '../text/quantities.ts';
import type { Chunks } from './chunks.ts';
import { MAX_RECORD_BYTES } from './limits.ts';

/** Only this byte ends a line: U+2028 and a lone CR are part of it. */
export const LINE_FEED = 0x0a;

/** Whole lines, and where in the file they start. The bytes hold until the next block is asked for. */
export interface LineBlock {
  bytes: Buffer;
  offset: number;
  /** Set on an empty block that stands for one line past the limit. */
  isTooLong?: true;
}

export function tooLongError(what: string, offset: number): InputError {
  return new InputError(`the ${what} at byte ${offset} is longer than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
}

/**
 * Regroups chunks, which may be borrowed, at line ends. `offset` is where the first one starts.
 * A line past the limit is an error, or with `marksTooLong` is left out and marked.
 */
export async function* lineBlocks(chunks: Chunks, offset = 0, marksTooLong = false): AsyncGenerator<LineBlock> {
  // The start of a line that goes on in the next chunk.
  let carried: Buffer[] = [];
  let carriedBytes = 0;
  for await (let chunk of chunks) {
    // Otherwise the carried line becomes a block by itself, and each block has a cost.
    const joined = carried.length === 1 && joinedInPlace(carried[0]!, chunk);
    if (joined) [chunk, carried, carriedBytes] = [joined, [], 0];
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    let start = 0;
    if (end > 0 && carriedBytes > 0) {
      start = chunk.indexOf(LINE_FEED) + 1;
      if (carriedBytes + start - 1 <= MAX_RECORD_BYTES)
        yield { bytes: Buffer.concat([...carried.splice(0), chunk.subarray(0, start)]), offset };
      else if (carriedBytes <= MAX_RECORD_BYTES) yield tooLongLine(offset, marksTooLong);
      carried = [];
      offset += carriedBytes + start;
      carriedBytes = 0;
    }
    if (end > start) yield { bytes: chunk.subarray(start, end), offset };
    offset += end - start;
    if (end === chunk.length) continue;
    const didFit = carriedBytes <= MAX_RECORD_BYTES;
    carriedBytes += chunk.length - end;
    if (carriedBytes <= MAX_RECORD_BYTES) carried.push(Buffer.from(chunk.subarray(end)));
    else if (didFit) {
      carried = [];
      yield tooLongLine(offset, marksTooLong);
    }
  }
  if (carried.length > 0) yield { bytes: Buffer.concat(carried), offset };
}

/** A reader copies what it scans into the workspace, and so needs less memory for a slice than for a whole block. */
const SLICE_BYTES = 512 * KIB;

/** The same lines in smaller blocks. */
export function slicesOf(block: LineBlock): LineBlock[] {
  const { bytes, offset } = block;
  if (bytes.length <= SLICE_BYTES) return [block];
  const slices: LineBlock[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start + SLICE_BYTES) + 1 || bytes.length;
    slices.push({ bytes: bytes.subarray(start, end), offset: offset + start });
  }
  return slices;
}

function tooLongLine(offset: number, marksTooLong: boolean): LineBlock {
  if (!marksTooLong) throw tooLongError('line', offset);
  return { bytes: Buffer.alloc(0), offset, isTooLong: true };
}

function isBlank(byte: number | undefined): boolean {
  return byte === 0x20 || byte === 0x0d || byte === 0x09;
}

/**
 * Visits each line that is not blank, as `[start, end)` without its CRs and LF.
 * `takeLines` may first deal with any lines from a start on, and gives the start of the one that it leaves.
 */
export function forEachLine(
  block: Buffer,
  visit: (start: number, end: number) => void,
  takeLines?: (start: number) => number,
): void {
  for (let start = 0; start < block.length; ) {
    start = takeLines?.(start) ?? start;
    const feed = block[start] === LINE_FEED ? start : block.indexOf(LINE_FEED, start);
    const next = feed < 0 ? block.length : feed;
    let end = next;
    while (end > start && block[end - 1] === 0x0d) end--;
    let first = start;
    while (first < end && isBlank(block[first])) first++;
    if (first < end) visit(start, end);
    start = next + 1;
  }
}
