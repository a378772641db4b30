import { UsageError } from '../errors.ts';
import { mergeEncoded } from '../tally/codec.ts';
import { EntryView } from '../tally/entry.ts';
import { GROUP_SEPARATOR, SEPARATOR } from '../tally/key.ts';
import { rankEntryNumbers } from '../tally/rank.ts';
import { Tally } from '../tally/tally.ts';
import { formatCount, KIB, MIB } from '../text/quantities.ts';
import type { Batch } from './batch.ts';
import { VALUE_BYTES } from './column.ts';
import { type Field, NEXT_PART } from './field.ts';
import type { Layout } from './layout.ts';

/** See `assembly/batch/keys.ts`, which also describes the parts. */
interface Kernels {
  writeEntries(...addressesAndNumbers: number[]): number;
  onlyList(...addressesAndRows: number[]): number;
  writeListEntries(...addressesAndNumbers: number[]): number;
  entriesEnd: WebAssembly.Global;
}

const PART_BYTES = 28;
const SLOT_BYTES = 8;
/** So many entries are still in the processor's cache when they are merged. */
const SPACE_BYTES = 128 * KIB;
/** One record's lists multiply, so a small record could fill any memory. */
const MAX_COMBINATIONS = 1_000_000;
const MAX_COMBINED_BYTES = 256 * MIB;

interface Part {
  field: Field;
  separator: number;
  /** The index of the first part with items of the same list, unless this is that part. */
  leader?: number;
}

function keyPartsOf({ counted, veiled, groupParts, question: { step, distinct } }: Layout): Part[] {
  const digests = veiled.map((field) => field.digests!);
  const fields = [...digests, ...counted, ...(distinct ? [distinct] : [])].filter((field) => field !== NEXT_PART);
  return fields.map((field, index) => {
    const leader = fields.findIndex(({ itemsOf }) => itemsOf !== undefined && itemsOf === field.itemsOf);
    const part = index - digests.length;
    const separator = !step && part >= 0 && part < groupParts - 1 ? GROUP_SEPARATOR : SEPARATOR;
    return { field, separator, leader: leader >= 0 && leader < index ? leader : undefined };
  });
}

/**
 * The aggregates of one question. They lie in a tally, so states merge and are stored as tallies are: a sum is a count,
 * the greatest values are a label, and each different value of `distinct` is the last part of a key.
 */
export class State {
  private readonly keyParts: Part[];
  private readonly parts: Part[];
  private readonly besides: State[];
  private sizeAfterTrim = 0;

  constructor(
    private readonly layout: Layout,
    readonly tally = new Tally(),
  ) {
    const { sum } = layout.question;
    const others = [...layout.label.map(([, field]) => field), ...(sum ? [sum] : [])];
    this.besides = layout.besides.map((each) => new State(each, tally));
    this.keyParts = keyPartsOf(layout);
    this.parts = [...this.keyParts, ...others.map((field) => ({ field, separator: SEPARATOR }))];
  }

  /** `take` gets the batch's keys as stored entries, in the order of their rows. */
  add(batch: Batch, take = (entries: Buffer): unknown => mergeEncoded(this.tally, entries)): void {
    for (const state of this.besides) state.add(batch);
    const { memory, rows } = batch;
    const { sum, oncePerRecord, smallest } = this.layout.question;
    if (this.keyParts.some(({ field }) => batch.column(field).length === 0)) return;
    const keyParts = this.describeParts(batch);
    const labelParts = keyParts + this.keyParts.length * PART_BYTES;
    const labelPartsEnd = labelParts + this.layout.label.length * PART_BYTES;
    const { writeEntries, onlyList, writeListEntries, entriesEnd } = memory.kernels<Kernels>();
    const parts = [keyParts, labelParts, labelPartsEnd];
    const count = smallest === undefined ? 1 : 0;
    let list = sum || oncePerRecord ? 0 : onlyList(...parts, rows);
    for (let row = 0, spaceBytes = SPACE_BYTES; row < rows; ) {
      const slotCount = oncePerRecord ? spaceBytes / 128 : 0;
      const slots = memory.allocate(slotCount * SLOT_BYTES + spaceBytes);
      const space = slots + slotCount * SLOT_BYTES;
      const spaceEnd = space + spaceBytes;
      let reached = list ? writeListEntries(...parts, list, count, row, rows, space, spaceEnd) : row;
      if (reached === row) {
        list = 0;
        reached = writeEntries(...parts, sum ? labelPartsEnd : 0, count, row, rows, slots, slotCount, space, spaceEnd);
      }
      take(memory.bytes.subarray(space, entriesEnd.value));
      memory.releaseFrom(slots);
      if (reached === row) this.refuseTooManyKeys(batch, row);
      // One row alone may need more room.
      spaceBytes = reached === row ? spaceBytes * 4 : SPACE_BYTES;
      row = reached;
    }
    // Keys that start with a digest are not yet in their groups.
    const mayTrim = smallest !== undefined && this.layout.veiled.length === 0;
    if (mayTrim && this.tally.size > 2 * this.sizeAfterTrim) this.keepSmallest(smallest);
  }

  private refuseTooManyKeys(batch: Batch, row: number): void {
    const lists = this.keyParts.flatMap(({ field, leader }) => {
      const { address, length } = batch.column(field);
      const { words } = batch.memory;
      let [count, longest] = [0, 0];
      for (let at = address / 4; at < (address + length * VALUE_BYTES) / 4; at += VALUE_BYTES / 4) {
        if (words[at] !== row) continue;
        count++;
        longest = Math.max(longest, words[at + 2]! - words[at + 1]!);
      }
      return { name: field.name, count: leader === undefined ? count : 1, longest };
    });
    const multiplied = lists.filter(({ count }) => count > 1);
    const keys = multiplied.reduce((product, { count }) => product * count, 1);
    const keyBytes = lists.reduce((sum, { longest }) => sum + longest, 0);
    if (multiplied.length < 2 || (keys <= MAX_COMBINATIONS && keys * keyBytes <= MAX_COMBINED_BYTES)) return;
    const factors = multiplied.map(({ name, count }) => `${formatCount(count)} values of "${name}"`).join(' times ');
    throw new UsageError(
      `one record has too many combinations to count: ${factors}; group by another field, or leave it out with --where`,
    );
  }

  private describeParts(batch: Batch): number {
    const columns = this.parts.map(({ field }) => batch.column(field));
    const first = batch.memory.allocate(this.parts.length * PART_BYTES);
    for (const [index, { separator, leader }] of this.parts.entries()) {
      const { address, length } = columns[index]!;
      const part = [
        address,
        address + length * VALUE_BYTES,
        separator,
        leader === undefined ? 0 : first + leader * PART_BYTES,
        address,
        address,
      ];
      batch.memory.words.set(part, (first + index * PART_BYTES) / 4);
    }
    return first;
  }

  private keepSmallest(smallest: number): void {
    const [kept, view] = [new Tally(), new EntryView()];
    for (const entry of rankEntryNumbers(this.tally, smallest)) kept.addEntry(this.tally.view(entry, view));
    this.tally.clear();
    this.sizeAfterTrim = this.tally.merge(kept).size;
  }
}
