import { type Entry, EntryView } from './entry.ts';
import { compareKeys, copyBytes, dataOf, hashKey, KeyBuilder, tailOf } from './key.ts';
import { MAX_WAITING_KEY_BYTES, WaitingKeys } from './waiting-keys.ts';

// An entry is a header and its key, on an 8-byte boundary of the arena. Its number is that offset / 8.
// Header, in 32-bit words: the count as a double, then these.
const HASH = 2;
const KEY_LENGTH = 3;
const LABEL_START = 4;
const LABEL_LENGTH = 5;
const KEY = 6;
/** Its slots, at the table's usual load, and its place in the list of entries. */
const INDEX_BYTES_PER_ENTRY = 28;
const FIRST_SLOTS = 64;
/** A tally with fewer entries stays in the processor's cache. */
const MAX_CACHED_ENTRIES = 2048;

const keyBuilder = new KeyBuilder();
const labelBuilder = new KeyBuilder();

/**
 * The one aggregate behind every job: keys with a count and an optional label. Counts merge by sum
 * and labels by maximum, so merging is associative and commutative. It lives in flat buffers, as a
 * `Map` stops at 16 million keys and gives the garbage collector every one of them to trace.
 */
export class Tally {
  private entryCount = 0;
  private waiting: WaitingKeys | undefined;
  private arena = Buffer.alloc(512);
  private data = dataOf(this.arena);
  private words = new Int32Array(this.arena.buffer);
  private counts = new Float64Array(this.arena.buffer);
  /** Starts past zero, which marks a free slot. */
  private usedBytes = 8;
  /** Pairs of hash and entry number, probed linearly. */
  private slots = new Int32Array(FIRST_SLOTS);
  private entryList = new Int32Array(FIRST_SLOTS / 2);

  get size(): number {
    this.countWaiting();
    return this.entryCount;
  }

  /** By the entries rather than the buffers held, so that a cleared tally is small again. */
  get memoryBytes(): number {
    return this.size * INDEX_BYTES_PER_ENTRY + this.usedBytes;
  }

  add(key: readonly string[], count = 1, label?: readonly string[]): void {
    keyBuilder.set(key);
    if (label) this.addLabelled(keyBuilder, labelBuilder.set(label), count);
    else this.count(keyBuilder.data, 0, keyBuilder.length, count);
  }

  addLabelled(key: KeyBuilder, label: KeyBuilder, count = 1): void {
    this.offerLabel(this.addEncoded(key.data, 0, key.length, count), label.bytes, 0, label.length);
  }

  /** Counts an encoded key and returns its entry number. */
  addEncoded(key: DataView, start: number, end: number, count: number): number {
    if (this.waiting !== undefined) this.countWaiting();
    const tail = tailOf(key, start, end);
    return this.addHashed(key, start, end, tail, hashKey(key, start, end, tail), count);
  }

  /** Faster than `addEncoded`, since the key may wait to be looked up together with others. Nothing can see it wait. */
  count(key: DataView, start: number, end: number, count: number): void {
    if (this.entryCount < MAX_CACHED_ENTRIES || end - start > MAX_WAITING_KEY_BYTES) {
      this.addEncoded(key, start, end, count);
      return;
    }
    this.waiting ??= new WaitingKeys();
    if (this.waiting.add(key, start, end, count)) this.countWaiting();
  }

  /** 0 for a key that was never added. */
  countOf(key: readonly string[]): number {
    this.countWaiting();
    const { data, length } = keyBuilder.set(key);
    const entry = this.slots[this.slotOf(data, 0, length, tailOf(data, 0, length), hashKey(data, 0, length)) + 1]!;
    return entry && this.counts[entry]!;
  }

  /** Merges in one entry of another tally or of a stored partial. */
  addEntry(view: EntryView): void {
    const { bytes, data, keyStart, keyEnd, labelStart, labelEnd, count } = view;
    if (labelEnd === labelStart) this.count(data, keyStart, keyEnd, count);
    else this.offerLabel(this.addEncoded(data, keyStart, keyEnd, count), bytes, labelStart, labelEnd);
  }

  merge(other: Tally): this {
    const view = new EntryView();
    for (const entry of other.entryNumbers()) this.addEntry(other.view(entry, view));
    return this;
  }

  /** Empties the tally and keeps its memory for the next use, unless it was far more than needed. */
  clear(): void {
    const { size, slots } = this;
    if (size > 0 && slots.length > 1024 * size) this.slots = new Int32Array(FIRST_SLOTS);
    else if (size > 0) slots.fill(0);
    this.entryCount = 0;
    this.usedBytes = 8;
  }

  /** Ascending, so that a pass over them reads memory in order. It holds until the tally next changes. */
  entryNumbers(): Int32Array {
    const { size } = this;
    return this.entryList.subarray(0, size);
  }

  /** The same as `hashKey` of the entry's key. */
  hashOf(entry: number): number {
    return this.words[entry * 2 + HASH]!;
  }

  /** Points `view` at an entry. It holds until the tally next changes. */
  view(entry: number, view: EntryView): EntryView {
    this.countWaiting();
    const { words } = this;
    view.bytes = this.arena;
    view.data = this.data;
    view.count = this.counts[entry]!;
    view.keyStart = entry * 8 + KEY * 4;
    view.keyEnd = view.keyStart + words[entry * 2 + KEY_LENGTH]!;
    view.labelStart = words[entry * 2 + LABEL_START]! * 8;
    view.labelEnd = view.labelStart + words[entry * 2 + LABEL_LENGTH]!;
    return view;
  }

  /** Gets entries `[start, end)` of a list into the cache together, which is faster than waiting for each in turn. */
  prefetch(entries: ArrayLike<number>, start: number, end: number): void {
    const { words } = this;
    let seen = 0;
    for (let index = start; index < end; index++)
      seen ^= words[entries[index]! * 2]! ^ words[entries[index]! * 2 + KEY]!;
    // The first word is in no entry. The compiler would drop reads whose result goes nowhere.
    words[0] = seen;
  }

  *entries(): Generator<Entry> {
    const view = new EntryView();
    for (const entry of this.entryNumbers()) yield this.view(entry, view).decode();
  }

  /** Keeps the greater of an entry's label and this encoded one. */
  offerLabel(entry: number, bytes: Uint8Array, start: number, end: number): void {
    let at = this.words[entry * 2 + LABEL_START]! * 8;
    const length = this.words[entry * 2 + LABEL_LENGTH]!;
    if (compareKeys(bytes, start, end, this.arena, at, at + length) <= 0) return;
    if (end - start > length) at = this.allocate(end - start);
    copyBytes(bytes, start, end, this.arena, at);
    this.words[entry * 2 + LABEL_START] = at / 8;
    this.words[entry * 2 + LABEL_LENGTH] = end - start;
  }

  /**
   * A look-up in a large tally waits twice for memory, for the slot and then for the entry. Reading those of many keys
   * in a tight loop lets the processor wait for all of them at once.
   */
  private countWaiting(): void {
    const { waiting } = this;
    if (waiting === undefined || waiting.size === 0) return;
    const { size, data, lengths, hashes, tails, counts, fetched } = waiting;
    const { slots, words } = this;
    waiting.size = 0;
    const mask = slots.length - 2;
    for (let key = 0; key < size; key++) fetched[key] = slots[(hashes[key]! << 1) & mask]!;
    for (let key = 0; key < size; key++) {
      let slot = (hashes[key]! << 1) & mask;
      while (slots[slot] !== hashes[key] && slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      fetched[key] = slots[slot + 1]! * 2;
    }
    for (let key = 0; key < size; key++)
      fetched[key] =
        words[fetched[key]!]! ^ words[Math.min(words.length - 1, fetched[key]! + KEY + (lengths[key]! >> 2))]!;
    for (let key = 0, start = 0; key < size; key++, start += MAX_WAITING_KEY_BYTES)
      this.addHashed(data, start, start + lengths[key]!, tails[key]!, hashes[key]!, counts[key]!);
  }

  private addHashed(key: DataView, start: number, end: number, tail: number, hash: number, count: number): number {
    const slot = this.slotOf(key, start, end, tail, hash);
    const entry = this.slots[slot + 1] || this.insert(key, start, end, tail, hash, slot);
    this.counts[entry]! += count;
    return entry;
  }

  /** The slot that holds the key, or else the free one where it belongs. */
  private slotOf(key: DataView, start: number, end: number, tail: number, hash: number): number {
    const { words, slots } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1]!;
      if (entry === 0) return slot;
      if (slots[slot] !== hash || words[entry * 2 + KEY_LENGTH] !== end - start) continue;
      let word = entry * 2 + KEY;
      let difference = 0;
      for (let at = start; at + 4 <= end; at += 4) difference |= words[word++]! ^ key.getInt32(at, true);
      if (difference === 0 && words[word] === tail) return slot;
    }
  }

  /** Makes an entry with a count of 0. Its key is stored as whole words and then the tail, even an empty one. */
  private insert(key: DataView, start: number, end: number, tail: number, hash: number, slot: number): number {
    const entry = this.allocate(KEY * 4 + ((end - start) & ~3) + 4) >>> 3;
    const { words, slots } = this;
    this.counts[entry] = 0;
    words[entry * 2 + HASH] = hash;
    words[entry * 2 + KEY_LENGTH] = end - start;
    words[entry * 2 + LABEL_START] = 0;
    words[entry * 2 + LABEL_LENGTH] = 0;
    let word = entry * 2 + KEY;
    for (let at = start; at + 4 <= end; at += 4) words[word++] = key.getInt32(at, true);
    words[word] = tail;
    slots[slot] = hash;
    slots[slot + 1] = entry;
    this.entryList[this.entryCount] = entry;
    if (++this.entryCount * 3 > slots.length) this.grow();
    return entry;
  }

  private allocate(bytes: number): number {
    const start = this.usedBytes;
    this.usedBytes += (bytes + 7) & ~7;
    if (this.usedBytes > this.arena.length) {
      // Untouched pages cost nothing, so generous growth only saves copies.
      const larger = Buffer.alloc(this.usedBytes * (this.usedBytes < 2 ** 25 ? 8 : 2));
      this.arena.copy(larger, 0, 0, start);
      this.arena = larger;
      this.data = dataOf(larger);
      this.words = new Int32Array(larger.buffer);
      this.counts = new Float64Array(larger.buffer);
    }
    return start;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * (old.length < 2 ** 20 ? 4 : 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
    if (this.entryList.length >= slots.length / 2) return;
    const entryList = new Int32Array(slots.length / 2);
    entryList.set(this.entryList.subarray(0, this.entryCount));
    this.entryList = entryList;
  }
}
