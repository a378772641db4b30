// AssemblyScript. The two codecs of Parquet that only repeat earlier bytes: Snappy and LZ4.
// All ranges exclude their end, and may be read or written 64 bytes past it.
import { copy } from './text';

/** V8 swaps in optimised code only between calls, so a page is unpacked in slices. */
const SLICE_BYTES: usize = 1 << 14;

/** Repeats the bytes that start `distance` before `to`. They may run into their own copy. */
@inline function repeat(to: usize, distance: usize, length: usize): void {
  if (distance >= 16) copy(to - distance, to - distance + length, to);
  else for (const end = to + length; to < end; to++) store<u8>(to, load<u8>(to - distance));
}

/** What the first byte of an element of Snappy says. A literal brings its bytes along, and a copy repeats earlier ones. */
@unmanaged class Tag {
  /** Of the element as it is stored, unless it is a long literal. */
  storedBytes: u8;
  length: u8;
  /** A copy's distance is made of these bits, and those of the next word that the mask leaves. */
  distanceBits: u16;
  distanceMask: u32;
  /** All ones for a literal. */
  ifLiteral: u32;
}

const TAGS = memory.data(256 * 16, 16);

@inline function tagOf(byte: u32): Tag {
  return changetype<Tag>(TAGS + byte * 16);
}

for (let byte: u32 = 0; byte < 256; byte++) {
  const tag = tagOf(byte);
  const kind = byte & 3;
  tag.length = <u8>(kind === 1 ? ((byte >> 2) & 7) + 4 : (byte >> 2) + 1);
  tag.storedBytes = <u8>(1 + (kind === 0 ? <u32>tag.length : <u32>1 << (kind - 1)));
  tag.distanceBits = <u16>(kind === 1 ? (byte >> 5) << 8 : 0);
  tag.distanceMask = kind === 0 ? 0 : kind === 1 ? 0xff : kind === 2 ? 0xffff : 0xffffffff;
  tag.ifLiteral = kind === 0 ? 0xffffffff : 0;
}

/** Where `snappySlice` stopped reading. */
let snappyAt: usize = 0;

/** Unpacks until `stop` is reached. Gives where it stopped writing, or 0 for damage. */
function snappySlice(at: usize, end: usize, start: usize, to: usize, stop: usize, toEnd: usize): usize {
  while (to < stop) {
    if (at >= end) return 0;
    const tag = tagOf(load<u8>(at));
    const next = <usize>load<u32>(at, 1);
    const distance = (next & tag.distanceMask) | tag.distanceBits;
    const ifLiteral = <usize>tag.ifLiteral;
    let length = <usize>tag.length;
    // In prose nothing foretells the kind of an element, so the short ones of both kinds take one path.
    if (length <= 32 && (distance | ifLiteral) >= 16 && distance <= to - start) {
      const from = (to - distance) ^ (((to - distance) ^ (at + 1)) & ifLiteral);
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      at += tag.storedBytes;
    } else if (!ifLiteral) {
      if (distance - 1 >= to - start) return 0;
      repeat(to, distance, length);
      at += tag.storedBytes;
    } else {
      const lengthBytes: usize = length > 60 ? length - 60 : 0;
      if (lengthBytes) length = (next & (<usize>-1 >> (32 - 8 * lengthBytes))) + 1;
      at += 1 + lengthBytes;
      if (length - 1 >= toEnd - to || at + length > end) return 0;
      copy(at, at + length, to);
      at += length;
    }
    to += length;
  }
  snappyAt = at;
  return to;
}

/** Unpacks Snappy's elements into `[start, toEnd)`, but may leave out what lies past `stop`. False for damage. */
export function unsnappy(at: usize, end: usize, start: usize, toEnd: usize, stop: usize): bool {
  let to = start;
  for (; to < stop; at = snappyAt) {
    to = snappySlice(at, end, start, to, min(stop, to + SLICE_BYTES), toEnd);
    if (!to) return false;
  }
  return stop < toEnd ? at <= end : at === end && to === toEnd;
}

/** Unpacks one block of LZ4, which must fill `[start, toEnd)`. False for damage. */
export function unlz4(at: usize, end: usize, start: usize, toEnd: usize): bool {
  let to = start;
  while (at < end) {
    const token = <usize>load<u8>(at++);
    // A length of 15 goes on in further bytes, up to the first that is not 255.
    let length = <u64>(token >> 4);
    if (length === 15) do length += load<u8>(at++); while (at < end && load<u8>(at - 1) === 255);
    if (<u64>at + length > <u64>end || length > <u64>(toEnd - to)) return false;
    to = copy(at, at + <usize>length, to);
    at += <usize>length;
    if (at === end) break;

    const distance = <usize>load<u16>(at);
    at += 2;
    length = <u64>(token & 15) + 4;
    if (length === 19) do length += load<u8>(at++); while (at < end && load<u8>(at - 1) === 255);
    if (distance - 1 >= to - start || length > <u64>(toEnd - to)) return false;
    repeat(to, distance, <usize>length);
    to += <usize>length;
  }
  return at === end && to === toEnd;
}
