// AssemblyScript. Most of this memory is never touched, and so never taken from the system.

/** A block holds at most this many bytes before its runs are written out. */
export const MAX_LENGTH: u32 = 900_000;
export const LANES: usize = 8;
export const LANE_BYTES: usize = 900_416;

export const CRC_TABLES: usize = 64 << 10;
export const RECENT: usize = CRC_TABLES + 8 * 1024;
export const BYTE_COUNTS: usize = RECENT + 512;
export const CODE_LENGTHS: usize = BYTE_COUNTS + 1024;
export const CODES: usize = CODE_LENGTHS + 512;
export const SELECTORS: usize = CODES + 6 * 4096;
export const WALKERS: usize = SELECTORS + 32_768;
export const STRETCHES: usize = WALKERS + 256;
/** The block's bytes: first as they were sorted, and then in their own order. */
export const TEXT: usize = STRETCHES + 16_384;
export const LINKS: usize = TEXT + LANE_BYTES;
export const LANE_OUTPUT: usize = LINKS + 4 * LANE_BYTES;
export const INPUT: usize = LANE_OUTPUT + LANES * LANE_BYTES;
export const INPUT_BYTES: usize = 2 << 20;
/** Five bytes can stand for a run of 259. */
export const OUTPUT: usize = INPUT + INPUT_BYTES + 4096;
export const END: usize = OUTPUT + (MAX_LENGTH / 5) * 259 + 4096;

/** Damaged data stops the decoder with a trap. */
@inline export function check(isSound: bool): void {
  if (!isSound) unreachable();
}
