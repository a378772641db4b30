// AssemblyScript. All that the decoder remembers is in its memory, so that any thread can take the next step.

export const MAX_BLOCK: usize = 128 << 10;
/** Bytes are copied sixteen at a time, so a copy can run this far past its end. */
export const OVERRUN: usize = 64;

/** Below this are the constants. */
const START: usize = 64 << 10;

@unmanaged export class State {
  /** Where the next byte goes, and where the output ended when it last went back to the ring's start. */
  position: usize;
  wrapEnd: usize;
  /** How much of the frame's output a match can reach, and the most that this grows to. */
  history: usize;
  window: usize;
  recent0: usize;
  recent1: usize;
  recent2: usize;
  /** The bits that index each table, or -1 while the frame has not given one. */
  huffmanBits: i32;
  literalLengthBits: i32;
  offsetBits: i32;
  matchLengthBits: i32;
  /** The current block's literals. */
  literals: usize;
  literalsEnd: usize;
}

@inline export function state(): State {
  return changetype<State>(START);
}

export const HASH: usize = START + 256;
export const COUNTS: usize = HASH + 256;
export const SYMBOLS: usize = COUNTS + 1024;
export const WEIGHTS: usize = SYMBOLS + 512;
export const WEIGHT_TABLE: usize = WEIGHTS + 512;
export const LITERAL_LENGTH_TABLE: usize = WEIGHT_TABLE + 512;
export const OFFSET_TABLE: usize = LITERAL_LENGTH_TABLE + 4096;
export const MATCH_LENGTH_TABLE: usize = OFFSET_TABLE + 2048;
export const HUFFMAN_TABLE: usize = MATCH_LENGTH_TABLE + 4096;
export const LITERALS: usize = HUFFMAN_TABLE + 8192;
/** From here on the memory is the caller's. */
export const FREE: usize = LITERALS + MAX_BLOCK + OVERRUN;

/** Damaged data stops the decoder with a trap, as a read outside its memory does. */
@inline export function check(isSound: bool): void {
  if (!isSound) unreachable();
}
