import { SEPARATOR } from '../../tally/key.ts';

const FEWEST_SLOTS = 16;

/**
 * Gives equal parts of messages the same number, counting from 0. It is asked millions of times about a few at a time,
 * so unlike a tally it copies nothing. All the parts must lie in the same bytes.
 */
export class Numbering {
  size = 0;
  /** Where the part that was last asked about ends. */
  end = 0;
  /** Each is a number plus one. Only those up to `mask` are in use. */
  private slots = new Int32Array(FEWEST_SLOTS);
  private mask = FEWEST_SLOTS - 1;
  private readonly hashes: number[] = [];
  private readonly starts: number[] = [];
  private readonly lengths: number[] = [];

  /** Of the bytes from `start` to the first separator from `from` on, or else to `limit`. */
  numberOf(bytes: Uint8Array, start: number, limit: number, from = start): number {
    let hash = 0;
    let end = start;
    for (; end < limit && (bytes[end] !== SEPARATOR || end < from); end++)
      hash = Math.imul(hash ^ bytes[end]!, 0x9e3779b1);
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    this.end = end;
    const { slots, mask, hashes, starts, lengths } = this;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = slots[slot]! - 1;
      if (hashes[known] !== hash || lengths[known] !== end - start) continue;
      let at = start;
      for (const shift = starts[known]! - start; at < end && bytes[at] === bytes[at + shift]; ) at++;
      if (at === end) return known;
    }
    const number = this.size++;
    hashes[number] = hash;
    starts[number] = start;
    lengths[number] = end - start;
    slots[slot] = this.size;
    if (2 * this.size > mask) this.makeRoom(4 * this.size);
    return number;
  }

  /** Forgets all parts, and makes ready for about so many. */
  clear(expected: number): void {
    this.size = 0;
    this.makeRoom(expected);
  }

  private makeRoom(parts: number): void {
    const length = 1 << (32 - Math.clz32(2 * parts + FEWEST_SLOTS));
    if (length > this.slots.length) this.slots = new Int32Array(length);
    const { slots, hashes } = this;
    this.mask = length - 1;
    slots.fill(0, 0, length);
    for (let number = 0; number < this.size; number++) {
      let slot = hashes[number]! & this.mask;
      while (slots[slot] !== 0) slot = (slot + 1) & this.mask;
      slots[slot] = number + 1;
    }
  }
}
