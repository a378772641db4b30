import { KIB, MIB } from '../text/quantities.ts';
import { type Entry, EntryView } from './entry.ts';
import { memoryWithKernel, type TallyKernel } from './kernel.ts';
import { compareKeys, copyBytes, dataOf, hashKey, KeyBuilder, slotHash, tailOf } from './key.ts';

// An entry is a header and its key, on an 8-byte boundary of the arena. Its number is that offset / 8.
// The slots lie at the other end of the same memory.
// Header, in 32-bit words: the count as a double, then these.
const HASH = 2;
const KEY_LENGTH = 3;
const LABEL_START = 4;
const LABEL_LENGTH = 5;
const KEY = 6;
/** Its slots, at the table's usual load, and its place in the list of entries. */
const INDEX_BYTES_PER_ENTRY = 28;
const FIRST_SLOTS = 64;
const MIN_KERNEL_MEMORY_BYTES = MIB;
/** For the keys that wait in the kernel, and for its reading past the end of what it is given. */
const KERNEL_SCRATCH_BYTES = 2 * KIB;
const MAX_ENTRIES_AT_ONCE = 16_384;

const keyBuilder = new KeyBuilder();
const labelBuilder = new KeyBuilder();

/**
 * What every state is kept in: keys with a count and an optional label. Counts merge by sum
 * and labels by maximum, so merging is associative and commutative. It lives in flat buffers, as a
 * `Map` stops at 16 million keys and gives the garbage collector every one of them to trace.
 */
export class Tally {
  private entryCount = 0;
  private kernel: TallyKernel | undefined;
  private mergedBytes = 0;
  private arena: Buffer = Buffer.alloc(768);
  private data = dataOf(this.arena);
  private words = new Int32Array(this.arena.buffer);
  private counts = new Float64Array(this.arena.buffer);
  /** Starts past zero, which marks a free slot. */
  private usedBytes = 8;
  /** Pairs of hash and entry number, probed linearly. */
  private slots = this.slotsAtTheEnd(FIRST_SLOTS);
  private entryList = new Int32Array(FIRST_SLOTS / 2);

  /** Merging in WebAssembly takes a memory of its own, of which a process can have only so many. It begins after these bytes. */
  constructor(private readonly bytesBeforeKernel = 256 * KIB) {}

  get size(): number {
    return this.entryCount;
  }

  /** By the entries rather than the buffers held, so that a cleared tally is small again. */
  get memoryBytes(): number {
    return this.size * INDEX_BYTES_PER_ENTRY + this.usedBytes;
  }

  add(key: readonly string[], count = 1, label?: readonly string[]): void {
    keyBuilder.set(key);
    if (label) this.addLabelled(keyBuilder, labelBuilder.set(label), count);
    else this.addEncoded(keyBuilder.data, 0, keyBuilder.length, count);
  }

  addLabelled(key: KeyBuilder, label: KeyBuilder, count = 1): void {
    this.offerLabel(this.addEncoded(key.data, 0, key.length, count), label.bytes, 0, label.length);
  }

  /** Counts an encoded key and returns its entry number. */
  addEncoded(key: DataView, start: number, end: number, count: number): number {
    const tail = tailOf(key, start, end);
    const hash = slotHash(key, start, end, tail);
    const slot = this.slotOf(key, start, end, tail, hash);
    const entry = this.slots[slot + 1] || this.insert(key, start, end, tail, hash, slot);
    this.counts[entry]! += count;
    return entry;
  }

  /** Merges as many of these stored entries as it can in WebAssembly, and returns those that are left. */
  mergeQuickly(stored: Buffer): Buffer {
    this.mergedBytes += stored.length;
    while (stored.length > 0 && this.mergedBytes >= this.bytesBeforeKernel) {
      const listBytes = 4 * Math.min(MAX_ENTRIES_AT_ONCE, Math.floor(this.slots.length / 3) + 1 - this.entryCount);
      const givenBytes = (stored.length + KERNEL_SCRATCH_BYTES) & ~7;
      this.makeRoom(KERNEL_SCRATCH_BYTES + listBytes + 2 * givenBytes, true);
      const { kernel, slots } = this;
      if (!kernel) break;
      const start = slots.byteOffset - givenBytes;
      const list = start - listBytes;
      this.arena.set(stored, start);
      const free = [this.usedBytes, (list - KERNEL_SCRATCH_BYTES) & ~7, list, start];
      const stop = kernel.merge(start, start + stored.length, ...free, slots.byteOffset, slots.length / 2 - 1);
      // Only damaged entries stop it at once.
      if (stop === start) break;
      const added = this.words.subarray(list / 4, kernel.listEnd.value / 4);
      this.entryList.set(added, this.entryCount);
      this.entryCount += added.length;
      this.usedBytes = kernel.usedBytes.value;
      if (this.entryCount * 3 > slots.length) this.grow();
      stored = stored.subarray(stop - start);
    }
    return stored;
  }

  /** The first `count` of these entries as they are stored, made in WebAssembly. Nothing if that cannot take any. */
  encodeQuickly(entries: Int32Array, maxBytes: number): { stored: Buffer; count: number } | undefined {
    const { kernel, slots } = this;
    const some = entries.subarray(0, MAX_ENTRIES_AT_ONCE);
    const list = slots.byteOffset - some.byteLength;
    const start = Math.max(this.usedBytes, list - maxBytes);
    if (!kernel || start + KERNEL_SCRATCH_BYTES > list) return undefined;
    this.words.set(some, list / 4);
    const count = (kernel.encode(list, slots.byteOffset, start, list) - list) / 4;
    return count > 0 ? { stored: this.arena.subarray(start, kernel.position.value), count } : undefined;
  }

  /** 0 for a key that was never added. */
  countOf(key: readonly string[]): number {
    const { data, length } = keyBuilder.set(key);
    const tail = tailOf(data, 0, length);
    const entry = this.slots[this.slotOf(data, 0, length, tail, slotHash(data, 0, length, tail)) + 1]!;
    return entry && this.counts[entry]!;
  }

  /** Merges in one entry of another tally or of a stored partial. */
  addEntry(view: EntryView): void {
    const { bytes, data, keyStart, keyEnd, labelStart, labelEnd, count } = view;
    const entry = this.addEncoded(data, keyStart, keyEnd, count);
    if (labelEnd > labelStart) this.offerLabel(entry, bytes, labelStart, labelEnd);
  }

  merge(other: Tally): this {
    const view = new EntryView();
    for (const entry of other.entryNumbers()) this.addEntry(other.view(entry, view));
    return this;
  }

  /** Empties the tally and keeps its memory for the next use, unless it was far more than needed. */
  clear(): void {
    const { size, slots } = this;
    if (size > 0 && slots.length > 1024 * size) this.slots = this.slotsAtTheEnd(FIRST_SLOTS);
    if (size > 0) this.slots.fill(0);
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
    const start = entry * 8 + KEY * 4;
    return hashKey(this.data, start, start + this.words[entry * 2 + KEY_LENGTH]!);
  }

  /** Points `view` at an entry. It holds until the tally next changes. */
  view(entry: number, view: EntryView): EntryView {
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
    this.makeRoom(bytes + 7);
    const start = this.usedBytes;
    this.usedBytes += (bytes + 7) & ~7;
    return start;
  }

  /** Makes sure of so many free bytes between the entries and the slots. */
  private makeRoom(bytes: number, wantsKernel = false): void {
    const { arena, slots } = this;
    const needed = this.usedBytes + bytes + slots.byteLength;
    if (needed <= arena.length && !(wantsKernel && arena.length < MIN_KERNEL_MEMORY_BYTES)) return;
    // Untouched pages cost nothing, so generous growth only saves copies.
    const length = Math.max(
      wantsKernel ? MIN_KERNEL_MEMORY_BYTES : 0,
      Math.ceil(needed / 8) * 8 * (needed < 2 ** 26 ? 8 : 2),
    );
    const { buffer, kernel } =
      length < MIN_KERNEL_MEMORY_BYTES ? { buffer: new ArrayBuffer(length) } : memoryWithKernel(length);
    this.kernel = kernel;
    this.arena = Buffer.from(buffer);
    this.data = dataOf(this.arena);
    this.words = new Int32Array(buffer);
    this.counts = new Float64Array(buffer);
    arena.copy(this.arena, 0, 0, this.usedBytes);
    this.slots = this.slotsAtTheEnd(slots.length);
    this.slots.set(slots);
  }

  private slotsAtTheEnd(length: number): Int32Array {
    return this.words.subarray(this.words.length - length);
  }

  private grow(): void {
    const length = this.slots.length * (this.slots.length < 2 ** 18 ? 4 : 2);
    this.makeRoom(length * 4 - this.slots.byteLength);
    const slots = this.slotsAtTheEnd(length).fill(0);
    const { words, entryList: entries, entryCount } = this;
    const mask = length - 2;
    for (let index = 0; index < entryCount; index++) {
      const hash = words[entries[index]! * 2 + HASH]!;
      let slot = (hash << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = hash;
      slots[slot + 1] = entries[index]!;
    }
    this.slots = slots;
    if (this.entryList.length >= slots.length / 2) return;
    const entryList = new Int32Array(slots.length / 2);
    entryList.set(this.entryList.subarray(0, this.entryCount));
    this.entryList = entryList;
  }
}
