// AssemblyScript. Decodes zstd blocks (RFC 8878) into a ring, which is also the window that matches copy from.
// shared/bytes/containers/zstd/decoder.ts reads the frames around them, and lays out the memory from `FREE` on.
import { addToHash, finishHash, resetHash } from './hash';
import { readLiterals } from './literals';
import { check, FREE, MAX_BLOCK, OVERRUN, state } from './memory';
import { copy, writeBlock } from './sequences';

const RAW = 0;
const RUN = 1;
const COMPRESSED = 2;

/** Some blocks of one frame. They follow this record, and `decode` fills in its last three fields. */
@unmanaged class Batch {
  isFirstOfFile: u32;
  isFirstOfFrame: u32;
  hasChecksum: u32;
  blockBytes: u32;
  /** How far back this frame's matches may reach, and how much earlier output the ring has to keep. */
  window: usize;
  history: usize;
  outputStart: usize;
  outputEnd: usize;
  /** Where the output of the frame's last block starts, or 0 if that is not among these. */
  lastStart: usize;
}

export function firstFreeByte(): usize {
  return FREE;
}

function startFrame(window: usize): void {
  const now = state();
  now.history = 0;
  now.window = window;
  now.recent0 = 1;
  now.recent1 = 4;
  now.recent2 = 8;
  now.huffmanBits = now.literalLengthBits = now.offsetBits = now.matchLengthBits = -1;
}

/** Returns where the block ends. */
function decodeBlock(block: usize, ring: usize): usize {
  const now = state();
  const header = load<u32>(block) & 0xffffff;
  const kind = (header >> 1) & 3;
  const length = <usize>(header >> 3);
  const start = block + 3;
  let outEnd = now.position + length;
  check(kind <= <u32>COMPRESSED && length <= MAX_BLOCK);
  if (kind == RAW) copy(now.position, start, length);
  else if (kind == RUN) memory.fill(now.position, load<u8>(start), length);
  else outEnd = writeBlock(readLiterals(start, start + length), start + length, ring);
  check(outEnd - now.position <= now.window);
  now.history = min(now.history + (outEnd - now.position), now.window);
  now.position = outEnd;
  return start + (kind == RUN ? 1 : length);
}

/** Traps on damaged data, with the output of the blocks before it noted in the batch. */
export function decode(address: usize, ring: usize): void {
  const batch = changetype<Batch>(address);
  const now = state();
  if (batch.isFirstOfFile) now.position = ring;
  if (batch.isFirstOfFrame) startFrame(batch.window);
  // The ring is used only as far as the output has gone, so a large window takes memory only if it fills.
  if (now.position - ring > batch.history + OVERRUN) {
    now.wrapEnd = now.position;
    now.position = ring;
  }
  batch.outputStart = batch.outputEnd = now.position;
  let at = address + offsetof<Batch>();
  for (const end = at + batch.blockBytes; at < end && !batch.lastStart; batch.outputEnd = now.position) {
    const isLast = load<u8>(at) & 1;
    at = decodeBlock(at, ring);
    if (isLast) batch.lastStart = batch.outputEnd;
  }
}

/**
 * Adds a decoded batch to its frame's checksum. If that proves wrong, it takes back the last block and gives false.
 * It is apart from `decode` so that the reader's thread can do it, which has less work.
 */
export function verify(address: usize): bool {
  const batch = changetype<Batch>(address);
  if (!batch.hasChecksum) return true;
  if (batch.isFirstOfFrame) resetHash();
  addToHash(batch.outputStart, batch.outputEnd);
  if (!batch.lastStart || load<u32>(address + offsetof<Batch>() + batch.blockBytes - 4) == finishHash()) return true;
  batch.outputEnd = batch.lastStart;
  return false;
}
