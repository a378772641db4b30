// AssemblyScript. Decodes one bzip2 block. shared/bytes/containers/bzip2/ reads the streams around the blocks.
import { CRC_TABLES, check, END, INPUT, INPUT_BYTES, OUTPUT, TEXT } from './memory';
import { undoRandomising } from './randomised';
import { position, readSymbols, startReading, take } from './symbols';
import { unsort } from './unsort';

export { INPUT, INPUT_BYTES, OUTPUT };

const BLOCK_MARK: u64 = 0x314159265359;

/** Table `n` gives the effect of a byte that has `n` more behind it. The sums are kept with their bytes reversed. */
function makeCrcTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let sum = byte << 24;
    for (let table: usize = 0; table < 8; table++) {
      for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum >> 31 ? 0x04c11db7 : 0);
      store<u32>(CRC_TABLES + table * 1024 + byte * 4, bswap(sum));
    }
  }
}
memory.grow(<i32>(END >> 16) + 1 - memory.size());
makeCrcTables();

@inline function effect(table: usize, byte: u32): u32 {
  return load<u32>(CRC_TABLES + table * 1024 + (byte & 0xff) * 4);
}

function crcOf(start: usize, end: usize): u32 {
  let sum: u32 = 0xffffffff;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const a = load<u32>(at) ^ sum;
    const b = load<u32>(at, 4);
    sum = effect(3, b) ^ effect(2, b >> 8) ^ effect(1, b >> 16) ^ effect(0, b >> 24);
    sum ^= effect(7, a) ^ effect(6, a >> 8) ^ (effect(5, a >> 16) ^ effect(4, a >> 24));
  }
  for (; at < end; at++) sum = (sum >> 8) ^ effect(0, sum ^ load<u8>(at));
  return ~bswap(sum);
}

/** Four equal bytes are followed by a count of more. Returns where the output ends. */
function writeRuns(length: u32): usize {
  const end = TEXT + length;
  let out = OUTPUT;
  for (let at = TEXT; at < end; ) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const pairs = v128.and(i8x16.eq(bytes, v128.load(at, 1)), i8x16.eq(bytes, v128.load(at, 2)));
    const runs = i8x16.bitmask(v128.and(pairs, i8x16.eq(bytes, v128.load(at, 3))));
    if (runs == 0 && at + 16 <= end) {
      at += 16;
      out += 16;
      continue;
    }
    const plain = min<usize>(ctz(runs), end - at);
    at += plain;
    out += plain;
    if (at == end) break;
    const count = at + 4 < end ? 4 + <usize>load<u8>(at, 4) : end - at;
    memory.fill(out, load<u8>(at), count);
    at += 5;
    out += count;
  }
  return out;
}

/** Decodes the block whose mark is at bit `mark` of the input, and returns its length. Traps if it is damaged. */
export function decodeBlock(mark: u32, inputBytes: u32): usize {
  startReading(mark + 48, inputBytes * 8);
  const crc = (take(16) << 16) | take(16);
  const isRandomised = take(1);
  const origin = take(24);
  const length = readSymbols();
  check(origin < length);
  unsort(length, origin);
  if (isRandomised) undoRandomising(length);
  const end = writeRuns(length);
  check(crcOf(OUTPUT, end) == crc);
  return end - OUTPUT;
}

/** The bit after the block that was last decoded. */
export function blockEnd(): u32 {
  return position;
}

/** The first bit in `[from, end)` of the input at which a block's mark seems to be, or else `end`. */
export function findMark(from: u32, end: u32): u32 {
  for (let at = from; at < end; at++)
    if ((bswap(load<u64>(at >> 3, INPUT)) << (at & 7)) >> 16 == BLOCK_MARK) return at;
  return end;
}
