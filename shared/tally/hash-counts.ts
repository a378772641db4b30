import { memoryWithKernel } from './kernel.ts';

/** So many are copied to the kernel at a time. */
const HASHES_AT_ONCE = 4096;

/** Some hashes, ascending, and how often each came. */
export interface CountedHashes {
  hashes: number[];
  counts: number[];
}

/** Counts hashes of up to 53 bits in WebAssembly. A `Map` would make an object of each. */
export class HashCounts {
  size = 0;
  /** Greater hashes are passed over. */
  private greatest = Infinity;
  private readonly slots: number;
  private readonly doubles: Float64Array;
  private readonly kernel;

  /** It must never be given more than `maxSize` different hashes. */
  constructor(maxSize: number) {
    this.slots = 2 ** Math.ceil(Math.log2(1.25 * maxSize + 1));
    const { buffer, kernel } = memoryWithKernel((2 * this.slots + HASHES_AT_ONCE) * 8);
    this.doubles = new Float64Array(buffer);
    this.kernel = kernel!;
  }

  add(hashes: Float64Array): void {
    const start = 2 * this.slots;
    for (let at = 0; at < hashes.length; at += HASHES_AT_ONCE) {
      const some = hashes.subarray(at, at + HASHES_AT_ONCE);
      this.doubles.set(some, start);
      this.size += this.kernel.countHashes(start * 8, (start + some.length) * 8, this.greatest, this.slots);
    }
  }

  smallest(count: number): CountedHashes {
    const { doubles, slots, kernel, size } = this;
    // Free slots hold zeros, and so come first.
    const sorted = doubles.slice(0, slots).sort();
    const hashes = Array.from(sorted.subarray(slots - size, slots - size + count));
    return { hashes, counts: hashes.map((hash) => doubles[slots + kernel.slotOf(hash, slots)]!) };
  }

  /** Forgets all but the smallest hashes, and from now on counts none that is greater than those. */
  keepSmallest(count: number): void {
    const { doubles, slots, kernel } = this;
    const { hashes, counts } = this.smallest(count);
    doubles.fill(0);
    for (let at = 0; at < hashes.length; at++) {
      const slot = kernel.slotOf(hashes[at]!, slots);
      doubles[slot] = hashes[at]!;
      doubles[slots + slot] = counts[at]!;
    }
    this.size = hashes.length;
    this.greatest = hashes.at(-1)!;
  }
}
