import { KIB } from '../text/quantities.ts';

/** So many bytes before a chunk that is lent with room are free. They hold most lines, and any block of zstd. */
export const ROOM_BYTES = 132 * KIB;

/** For each buffer, where the chunk starts that was last lent with room. */
const starts = new WeakMap<ArrayBufferLike, number>();

/** Marks a borrowed chunk whose reader may write in the `ROOM_BYTES` before it. Its memory is reused, and never freed. */
export function lendWithRoom(chunk: Buffer): Buffer {
  starts.set(chunk.buffer, chunk.byteOffset);
  return chunk;
}

export function isNeverFreed(bytes: Buffer): boolean {
  return starts.has(bytes.buffer);
}

/** The two as one, without a copy of the chunk. Nothing unless that has room for the other. */
export function joinedInPlace(before: Buffer, chunk: Buffer): Buffer | undefined {
  if (before.length > ROOM_BYTES || starts.get(chunk.buffer) !== chunk.byteOffset) return undefined;
  const joined = Buffer.from(chunk.buffer, chunk.byteOffset - before.length, before.length + chunk.length);
  joined.set(before);
  return joined;
}
