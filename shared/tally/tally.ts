import { type Entry, EntryView } from './entry.ts';
import { compareKeys, copyBytes, hashKey, KeyBuilder } from './key.ts';

// An entry is a header and its key, on an 8-byte boundary of the arena. Its number is that offset / 8.
// Header, in 32-bit words: the count as a double, then these.
const KEY_LENGTH = 2;
const LABEL_START = 3;
const LABEL_LENGTH = 4;
const HEADER_BYTES = 20;
/** Eight bytes a slot, at the lowest load that the table grows to. */
const SLOT_BYTES_PER_ENTRY = 24;

const keyBuilder = new KeyBuilder();
const labelBuilder = new KeyBuilder();

/**
 * The one aggregate behind every job: keys with a count and an optional label. Counts merge by sum
 * and labels by maximum, so merging is associative and commutative. It lives in flat buffers, as a
 * `Map` stops at 16 million keys and gives the garbage collector every one of them to trace.
 */
export class Tally {
  size = 0;
  private arena = Buffer.alloc(1024);
  private words = new Uint32Array(this.arena.buffer);
  private counts = new Float64Array(this.arena.buffer);
  /** Starts past zero, which marks a free slot. */
  private usedBytes = 8;
  /** Pairs of hash and entry number, probed linearly. */
  private slots = new Int32Array(64);

  get memoryBytes(): number {
    // By the entries rather than the slots held, so that a cleared tally is small again.
    return this.usedBytes + this.size * SLOT_BYTES_PER_ENTRY;
  }

  add(key: readonly string[], count = 1, label?: readonly string[]): void {
    keyBuilder.set(key);
    const entry = this.addBytes(keyBuilder.bytes, 0, keyBuilder.length, count);
    if (!label) return;
    labelBuilder.set(label);
    this.offerLabel(entry, labelBuilder.bytes, 0, labelBuilder.length);
  }

  /** Counts an encoded key and returns its entry number. */
  addBytes(bytes: Uint8Array, start: number, end: number, count: number): number {
    const hash = hashKey(bytes, start, end);
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (let entry = slots[slot + 1]!; entry !== 0; entry = slots[slot + 1]!) {
      if (slots[slot] === hash && this.hasKey(entry, bytes, start, end)) {
        this.counts[entry]! += count;
        return entry;
      }
      slot = (slot + 2) & mask;
    }
    const entry = this.allocate(HEADER_BYTES + end - start) / 8;
    this.counts[entry] = count;
    this.words[entry * 2 + KEY_LENGTH] = end - start;
    this.words[entry * 2 + LABEL_LENGTH] = 0;
    copyBytes(bytes, start, end, this.arena, entry * 8 + HEADER_BYTES);
    slots[slot] = hash;
    slots[slot + 1] = entry;
    if (++this.size * 3 > slots.length) this.growSlots();
    return entry;
  }

  /** Merges in one entry of another tally or of a stored partial. */
  addEntry(view: EntryView): void {
    const entry = this.addBytes(view.bytes, view.keyStart, view.keyEnd, view.count);
    if (view.labelEnd > view.labelStart) this.offerLabel(entry, view.bytes, view.labelStart, view.labelEnd);
  }

  merge(other: Tally): this {
    const view = new EntryView();
    for (const entry of other.entryNumbers()) this.addEntry(other.view(entry, view));
    return this;
  }

  /** Empties the tally and keeps its memory for the next use. */
  clear(): void {
    if (this.size > 0) this.slots.fill(0);
    this.size = 0;
    this.usedBytes = 8;
  }

  /** Ascending, so that a pass over them reads memory in order. */
  entryNumbers(): Int32Array {
    const isEntry = new Uint8Array(this.usedBytes / 8);
    const { slots } = this;
    for (let slot = 1; slot < slots.length; slot += 2) isEntry[slots[slot]!] = 1;
    const entries = new Int32Array(this.size + 1);
    for (let entry = 1, found = 0; found < this.size; entry++) {
      entries[found] = entry;
      found += isEntry[entry]!;
    }
    return entries.subarray(0, this.size);
  }

  /** Points `view` at an entry. It holds until the tally next changes. */
  view(entry: number, view: EntryView): EntryView {
    const { words } = this;
    view.bytes = this.arena;
    view.count = this.counts[entry]!;
    view.keyStart = entry * 8 + HEADER_BYTES;
    view.keyEnd = view.keyStart + words[entry * 2 + KEY_LENGTH]!;
    view.labelStart = words[entry * 2 + LABEL_START]!;
    view.labelEnd = view.labelStart + words[entry * 2 + LABEL_LENGTH]!;
    return view;
  }

  *entries(): Generator<Entry> {
    const view = new EntryView();
    for (const entry of this.entryNumbers()) yield this.view(entry, view).decode();
  }

  /** Keeps the greater of an entry's label and this encoded one. */
  offerLabel(entry: number, bytes: Uint8Array, start: number, end: number): void {
    let at = this.words[entry * 2 + LABEL_START]!;
    const length = this.words[entry * 2 + LABEL_LENGTH]!;
    if (compareKeys(bytes, start, end, this.arena, at, at + length) <= 0) return;
    if (end - start > length) at = this.allocate(end - start);
    copyBytes(bytes, start, end, this.arena, at);
    this.words[entry * 2 + LABEL_START] = at;
    this.words[entry * 2 + LABEL_LENGTH] = end - start;
  }

  private hasKey(entry: number, bytes: Uint8Array, start: number, end: number): boolean {
    if (this.words[entry * 2 + KEY_LENGTH] !== end - start) return false;
    const { arena } = this;
    for (let at = entry * 8 + HEADER_BYTES; start < end; at++, start++) {
      if (arena[at] !== bytes[start]) return false;
    }
    return true;
  }

  private allocate(bytes: number): number {
    const start = this.usedBytes;
    this.usedBytes += Math.ceil(bytes / 8) * 8;
    if (this.usedBytes > this.arena.length) {
      // Untouched pages cost nothing, so generous growth only saves copies.
      const larger = Buffer.alloc(this.usedBytes * (this.usedBytes < 2 ** 26 ? 4 : 2));
      this.arena.copy(larger, 0, 0, start);
      this.arena = larger;
      this.words = new Uint32Array(larger.buffer);
      this.counts = new Float64Array(larger.buffer);
    }
    return start;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
  }
}
