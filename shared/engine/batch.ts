import type { InputRecord } from '../records.ts';
import type { PlainPosts } from '../text/plain-posts.ts';
import { KIB } from '../text/quantities.ts';
import { type Column, ColumnWriter } from './column.ts';
import type { Field, FieldContext, FieldReader, PlainReader } from './field.ts';
import type { BatchMemory } from './memory.ts';

// A batch of this size, with all that is derived from it, stays near the processor.
const MAX_ROWS = 4096;
const MAX_BYTES = 256 * KIB;

/** Some records as columns, one for each field that somebody needs. It holds copies, so the records may go. */
export class Batch {
  rows = 0;
  /** A bit for each part of a plain post that is read. Nothing unless every field can be made of such posts. */
  readonly plainParts: number | undefined;
  private readonly writers = new Map<string, ColumnWriter>();
  private readonly types = new Map<string, Field['type']>();
  private readonly readers: { read: FieldReader; plain?: PlainReader; out: ColumnWriter }[] = [];
  private readonly columns = new Map<string, Column>();

  constructor(
    readonly memory: BatchMemory,
    fields: readonly Field[],
    readonly context: FieldContext,
  ) {
    for (const field of fields) this.include(field);
    if (this.readers.every(({ plain }) => plain))
      this.plainParts = this.readers.reduce((parts, { plain }) => parts | (1 << (plain!.part ?? 0)), 0);
  }

  get isFull(): boolean {
    return this.rows >= MAX_ROWS || this.memory.usedBytes >= MAX_BYTES;
  }

  add(record: unknown): void {
    const { readers, rows, context } = this;
    try {
      for (let index = 0; index < readers.length; index++) {
        const { read, out } = readers[index]!;
        out.row = rows;
        read(record as InputRecord, out, context);
      }
    } catch (error) {
      // With `skipUnreadable` the run goes on, and must not keep half a record.
      for (const { out } of readers) out.dropRow(rows);
      throw error;
    }
    this.rows++;
  }

  addPlain(posts: PlainPosts): void {
    for (const { plain, out } of this.readers) {
      out.row = this.rows;
      plain!.read(posts, out, this.context);
    }
    this.rows += posts.count;
  }

  /** Nothing is added between the first call of this and `clear`. */
  column({ name, derive }: Field): Column {
    const column = this.columns.get(name) ?? derive?.(this) ?? this.writers.get(name)!.finish();
    this.columns.set(name, column);
    return column;
  }

  clear(): void {
    this.rows = 0;
    this.columns.clear();
    for (const { out } of this.readers) out.dropRow(0);
    this.memory.clear();
  }

  private include({ name, type, read, plain, needs = [] }: Field): void {
    // The one would be given the other's values.
    if ((this.types.get(name) ?? type).decode !== type.decode)
      throw new Error(`two different fields are named "${name}"`);
    this.types.set(name, type);
    for (const needed of needs) this.include(needed);
    if (!read || this.writers.has(name)) return;
    const out = new ColumnWriter(this.memory);
    this.writers.set(name, out);
    this.readers.push({ read, plain, out });
  }
}
