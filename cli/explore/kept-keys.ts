// Numbers the keys that the engine makes of each post, so that its words are cut, and its keys hashed, only once.
import type { Batch } from '../../shared/engine/batch.ts';
import { VALUE_BYTES } from '../../shared/engine/column.ts';
import type { Field } from '../../shared/engine/field.ts';
import { Layout } from '../../shared/engine/layout.ts';
import type { Question } from '../../shared/engine/question.ts';
import { State } from '../../shared/engine/state.ts';
import { NUMBER, NUMBER_BYTES } from '../../shared/engine/value-types.ts';
import { EntryDecoder } from '../../shared/tally/codec.ts';
import { EntryView } from '../../shared/tally/entry.ts';
import { KeyBuilder } from '../../shared/tally/key.ts';
import { Tally } from '../../shared/tally/tally.ts';

/** Whole numbers by their index, which the garbage collector need not look through. One that was never set is 0. */
export class Numbers {
  length = 0;
  private values = new Int32Array(1024);

  get(index: number): number {
    return index < this.length ? this.values[index]! : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const larger = new Int32Array(2 * index);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[index] = value;
    if (index >= this.length) this.length = index + 1;
  }

  push(value: number): void {
    this.set(this.length, value);
  }
}

/** Gives each different key the next number. */
export class Dictionary {
  /** A key's count is its number. */
  readonly tally = new Tally();
  private readonly view = new EntryView();

  numberOf({ data, keyStart, keyEnd }: EntryView): number {
    const { tally } = this;
    const { size } = tally;
    const entry = tally.addEncoded(data, keyStart, keyEnd, 0);
    if (tally.size > size) tally.addEncoded(data, keyStart, keyEnd, size);
    return tally.view(entry, this.view).count;
  }

  /** It holds until the next call. */
  keyOf(number: number): EntryView {
    return this.tally.view(this.tally.entryNumbers()[number]!, this.view);
  }
}

const rowNumbers = new KeyBuilder();

const rowNumber: Field<number> = {
  name: 'number of the row',
  type: NUMBER,
  derive({ memory, rows }) {
    while (rowNumbers.length < rows * NUMBER_BYTES) rowNumbers.append(NUMBER.encode(rowNumbers.length / NUMBER_BYTES));
    const start = memory.allocate(rows * NUMBER_BYTES);
    rowNumbers.bytes.copy(memory.bytes, start, 0, rows * NUMBER_BYTES);
    const address = memory.allocate(rows * VALUE_BYTES);
    const { words } = memory;
    for (let row = 0, at = address / 4; row < rows; row++) {
      words[at++] = row;
      words[at++] = start + row * NUMBER_BYTES;
      words[at++] = start + (row + 1) * NUMBER_BYTES;
    }
    return { address, length: rows };
  },
};

/** Visits the keys that the engine would count, row by row. The count of each is its row. */
export function forEachKey(question: Question<never>, batch: Batch, visit: (entry: EntryView) => void): void {
  new State(new Layout({ ...question, sum: rowNumber })).add(batch, (entries) => {
    for (const entry = new EntryDecoder(entries); entry.next(); ) visit(entry);
  });
}

/** One job's keys, without their groups, for the posts that some view has selected. */
export class KeptKeys {
  readonly dictionary = new Dictionary();
  /** The numbers of the keys, one post after another. */
  readonly keys = new Numbers();
  /** By the number of a post, its part of `keys`. That is `[0, 0)` until the post is added. */
  readonly starts = new Numbers();
  readonly ends = new Numbers();
  /** By the number of a key, which is a hash where the smallest are wanted: its first bytes, as a number. */
  readonly beginnings = new Numbers();
  readonly labels = new KeyBuilder();
  readonly labelStarts = new Numbers();
  readonly labelEnds = new Numbers();

  constructor() {
    this.keys.push(0);
  }

  get bytes(): number {
    const numbers = this.keys.length + this.beginnings.length + 2 * this.ends.length + 2 * this.labelEnds.length;
    return this.dictionary.tally.memoryBytes + this.labels.length + numbers * Int32Array.BYTES_PER_ELEMENT;
  }

  has(post: number): boolean {
    return this.ends.get(post) > 0;
  }

  /** `posts` has the number of each row's post. */
  add({ key, greatest, oncePerRecord, smallest }: Question<never>, batch: Batch, posts: readonly number[]): void {
    const { keys, starts, ends, labels } = this;
    const isNew = posts.map((post) => !this.has(post));
    if (!isNew.includes(true)) return;
    let latest = -1;
    forEachKey({ group: {}, key, greatest, oncePerRecord }, batch, (entry) => {
      if (!isNew[entry.count]) return;
      const post = posts[entry.count]!;
      if (post !== latest) starts.set(post, keys.length);
      latest = post;
      const number = this.dictionary.numberOf(entry);
      keys.push(number);
      if (smallest !== undefined) this.beginnings.set(number, entry.data.getUint32(entry.keyStart) >>> 1);
      ends.set(post, keys.length);
      if (!greatest) return;
      this.labelStarts.set(post, labels.length);
      this.labelEnds.set(post, labels.appendBytes(entry.bytes, entry.labelStart, entry.labelEnd).length);
    });
    for (const post of posts) {
      if (this.has(post)) continue;
      starts.set(post, keys.length);
      ends.set(post, keys.length);
    }
  }
}
