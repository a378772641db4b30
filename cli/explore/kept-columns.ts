// Keeps what the engine made of each post, so that its words are cut, and its hashes taken, only once.
import { Batch } from '../../shared/engine/batch.ts';
import { type Column, ColumnWriter } from '../../shared/engine/column.ts';
import type { Field, FieldContext } from '../../shared/engine/field.ts';
import { BatchMemory } from '../../shared/engine/memory.ts';
import { copyBytes } from '../../shared/tally/key.ts';

/** The values of some posts, one post after another. */
interface Block {
  bytes: Uint8Array;
  /** For a post: where its bytes start and end, and then for each field the number of its values and their lengths. */
  shape: Int32Array;
}

/** Where a post's values lie, once a view has selected it. */
export interface Place {
  block: Block | undefined;
  shapeAt: number;
}

export interface Keeper {
  /** They must mean the same in every view, and neither warn nor weigh. */
  readonly fields: readonly Field[];
  /** That of the post that is being counted. */
  place: Place;
  grow(bytes: number): void;
}

let firstMemory: BatchMemory | undefined;

/** A batch that copies the columns of the kept fields, and reads only the others. */
export class KeptBatch extends Batch {
  private readonly kept: Map<string, ColumnWriter>;
  private readonly places: Place[] = [];
  private copied: Map<string, Column> | undefined;
  /** Makes the values of the posts that have none yet. */
  private readonly first: Batch;
  private readonly newPlaces: Place[] = [];

  constructor(
    memory: BatchMemory,
    fields: readonly Field[],
    context: FieldContext,
    private readonly keeper: Keeper,
  ) {
    const kept = new Map(keeper.fields.map(({ name }) => [name, new ColumnWriter(memory)]));
    const others = fields.filter(({ name, digests }) => digests || !kept.has(name));
    super(memory, others, context);
    this.kept = kept;
    firstMemory ??= new BatchMemory();
    this.first = new Batch(firstMemory, keeper.fields, context);
    this.first.clear();
  }

  override add(record: unknown): void {
    const { place } = this.keeper;
    if (!place.block) {
      this.first.add(record);
      this.newPlaces.push(place);
      if (this.first.isFull) this.keepNew();
    }
    super.add(record);
    this.places.push(place);
  }

  override column(field: Field): Column {
    this.copied ??= this.copyKept();
    return this.copied.get(field.name) ?? super.column(field);
  }

  override clear(): void {
    super.clear();
    this.places.length = 0;
    this.copied = undefined;
  }

  private keepNew(): void {
    const { first, newPlaces } = this;
    const columns = this.keeper.fields.map((field) => first.column(field));
    const { words, bytes } = first.memory;
    const cursors = columns.map(({ address, length }) => ({ at: address / 4, end: address / 4 + 3 * length }));
    let [byteCount, shapeCount] = [0, newPlaces.length * (2 + columns.length)];
    for (const { at, end } of cursors)
      for (let value = at; value < end; value += 3, shapeCount++) byteCount += words[value + 2]! - words[value + 1]!;
    const block = { bytes: new Uint8Array(byteCount), shape: new Int32Array(shapeCount) };
    const { shape } = block;
    for (let row = 0, to = 0, next = 0; row < newPlaces.length; row++) {
      const shapeAt = next;
      shape[shapeAt] = to;
      next += 2;
      for (const cursor of cursors) {
        const countAt = next++;
        for (; cursor.at < cursor.end && words[cursor.at] === row; cursor.at += 3) {
          const [start, end] = [words[cursor.at + 1]!, words[cursor.at + 2]!];
          copyBytes(bytes, start, end, block.bytes, to);
          to += end - start;
          shape[next++] = end - start;
        }
        shape[countAt] = next - countAt - 1;
      }
      shape[shapeAt + 1] = to;
      Object.assign(newPlaces[row]!, { block, shapeAt });
    }
    first.clear();
    newPlaces.length = 0;
    this.keeper.grow(byteCount + shape.byteLength);
  }

  private copyKept(): Map<string, Column> {
    if (this.newPlaces.length > 0) this.keepNew();
    const { memory, places } = this;
    const writers = [...this.kept.values()];
    for (let row = 0; row < places.length; row++) {
      const { block, shapeAt } = places[row]!;
      const { bytes, shape } = block!;
      const values = bytes.subarray(shape[shapeAt], shape[shapeAt + 1]);
      let start = memory.allocate(values.length);
      memory.bytes.set(values, start);
      for (let field = 0, at = shapeAt + 2; field < writers.length; field++) {
        const out = writers[field]!;
        out.row = row;
        for (let left = shape[at++]!; left > 0; left--) {
          const end = start + shape[at++]!;
          out.span(start, end);
          start = end;
        }
      }
    }
    return new Map(Array.from(this.kept, ([name, out]) => [name, out.finish()]));
  }
}
