import { hashKey, tailOf } from './key.ts';

const MAX_KEYS = 64;
export const MAX_WAITING_KEY_BYTES = 128;

/** Keys that are about to be counted, each at its own multiple of `MAX_WAITING_KEY_BYTES` in `data`. */
export class WaitingKeys {
  size = 0;
  readonly data = new DataView(new ArrayBuffer(MAX_KEYS * MAX_WAITING_KEY_BYTES));
  readonly lengths = new Int32Array(MAX_KEYS);
  readonly hashes = new Int32Array(MAX_KEYS);
  readonly tails = new Int32Array(MAX_KEYS);
  readonly counts = new Float64Array(MAX_KEYS);
  /** Takes what is read only to get it into the cache. The compiler would drop a read whose result goes nowhere. */
  readonly fetched = new Int32Array(MAX_KEYS);

  /** Copies the key's whole words. Returns true if there is room for no more. */
  add(key: DataView, start: number, end: number, count: number): boolean {
    const { data, size } = this;
    const tail = tailOf(key, start, end);
    for (let at = start, to = size * MAX_WAITING_KEY_BYTES; at + 4 <= end; at += 4, to += 4)
      data.setInt32(to, key.getInt32(at, true), true);
    this.lengths[size] = end - start;
    this.hashes[size] = hashKey(key, start, end, tail);
    this.tails[size] = tail;
    this.counts[size] = count;
    return ++this.size === MAX_KEYS;
  }
}
