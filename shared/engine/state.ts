import { EntryView } from '../tally/entry.ts';
import { dataOf, GROUP_SEPARATOR, SEPARATOR } from '../tally/key.ts';
import { rankEntryNumbers } from '../tally/rank.ts';
import { Tally } from '../tally/tally.ts';
import { MIB } from '../text/quantities.ts';
import type { Batch } from './batch.ts';
import { VALUE_BYTES } from './column.ts';
import { type Field, NEXT_PART } from './field.ts';
import type { Layout } from './layout.ts';

/** See `assembly/batch/keys.ts`, which also describes parts and entries. */
interface Kernels {
  countKeys(...addressesAndNumbers: number[]): number;
  entriesEnd: WebAssembly.Global;
}

const PART_BYTES = 24;
const ENTRY_HEADER_BYTES = 24;
const SLOT_BYTES = 8;
const SPACE_BYTES = 4 * MIB;
const MAX_FIRST_SLOTS = 2 ** 17;

interface Part {
  field: Field;
  separator: number;
  /** The index of the first part with items of the same list, unless this is that part. */
  leader?: number;
}

function keyPartsOf({ counted, groupParts, question: { step, distinct } }: Layout): Part[] {
  const fields = [...counted, ...(distinct ? [distinct] : [])].filter((field) => field !== NEXT_PART);
  return fields.map((field, index) => {
    const leader = fields.findIndex(({ itemsOf }) => itemsOf !== undefined && itemsOf === field.itemsOf);
    const separator = !step && index < groupParts - 1 ? GROUP_SEPARATOR : SEPARATOR;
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
  private sizeAfterTrim = 0;

  constructor(
    private readonly layout: Layout,
    readonly tally = new Tally(),
  ) {
    const { sum } = layout.question;
    const others = [...layout.label.map(([, field]) => field), ...(sum ? [sum] : [])];
    this.keyParts = keyPartsOf(layout);
    this.parts = [...this.keyParts, ...others.map((field) => ({ field, separator: SEPARATOR }))];
  }

  add(batch: Batch): void {
    const { memory, rows } = batch;
    const { sum, oncePerRecord, smallest } = this.layout.question;
    const lengths = this.keyParts.map(({ field }) => batch.column(field).length);
    if (lengths.includes(0)) return;
    const keyParts = this.describeParts(batch);
    const labelParts = keyParts + this.keyParts.length * PART_BYTES;
    const labelPartsEnd = labelParts + this.layout.label.length * PART_BYTES;
    const { countKeys, entriesEnd } = memory.kernels<Kernels>();

    let slotCount = Math.min(MAX_FIRST_SLOTS, 2 ** Math.ceil(Math.log2(2 * Math.max(...lengths))));
    for (let row = 0, spaceBytes = SPACE_BYTES; row < rows; ) {
      const slots = memory.allocate(slotCount * SLOT_BYTES + spaceBytes);
      const space = slots + slotCount * SLOT_BYTES;
      const question = [keyParts, labelParts, labelPartsEnd, sum ? labelPartsEnd : 0, oncePerRecord ? 1 : 0];
      const reached = countKeys(...question, row, rows, slots, slotCount, space, space + spaceBytes);
      this.addEntries(memory.bytes, space, entriesEnd.value);
      memory.releaseFrom(slots);
      // One row alone needs more room.
      if (reached === row && slotCount * SLOT_BYTES < spaceBytes) slotCount *= 4;
      else if (reached === row) spaceBytes *= 4;
      row = reached;
    }
    if (smallest !== undefined && this.tally.size > 2 * this.sizeAfterTrim) this.keepSmallest(smallest);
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
      ];
      batch.memory.words.set(part, (first + index * PART_BYTES) / 4);
    }
    return first;
  }

  private addEntries(bytes: Buffer, start: number, end: number): void {
    const { tally } = this;
    const isCounted = this.layout.question.smallest === undefined;
    const data = dataOf(bytes);
    for (let at = start; at < end; ) {
      const count = isCounted ? data.getFloat64(at, true) : 0;
      const keyLength = data.getInt32(at + 8, true);
      const labelStart = data.getInt32(at + 16, true);
      const labelEnd = data.getInt32(at + 20, true);
      at += ENTRY_HEADER_BYTES;
      if (labelEnd === labelStart) tally.count(data, at, at + keyLength, count);
      else tally.offerLabel(tally.addEncoded(data, at, at + keyLength, count), bytes, labelStart, labelEnd);
      at += (keyLength + 7) & ~7;
    }
  }

  private keepSmallest(smallest: number): void {
    const [kept, view] = [new Tally(), new EntryView()];
    for (const entry of rankEntryNumbers(this.tally, smallest)) kept.addEntry(this.tally.view(entry, view));
    this.tally.clear();
    this.sizeAfterTrim = this.tally.merge(kept).size;
  }
}
