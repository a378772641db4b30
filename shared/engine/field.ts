import type { InputRecord, Post } from '../records.ts';
import type { PlainPosts } from '../text/plain-posts.ts';
import { type Column, type ColumnWriter, VALUE_BYTES } from './column.ts';
import type { BatchMemory } from './memory.ts';
import { TEXT, type ValueType } from './value-types.ts';

/** What a field can know of the task that reads it. */
export interface FieldContext {
  /** By the name of a job, what was made ready for it: the result of its `prepare`, or a user's own code. */
  readonly prepared: Readonly<Record<string, unknown>>;
  /** The last part of the input argument by which the record came. */
  readonly input: string;
  /** In a later pass, the merged key that the record came from. */
  readonly like?: { value<Value>(field: Field<Value>): Value };
  /** With pseudonyms, the record as it was read. Nothing of it may be kept but a digest. */
  readonly asRead?: InputRecord;
  digestOf?(parts: readonly string[]): string;
  /** Takes the names of the fields that only turn out to be needed as records are read. */
  readonly namesAsked?: Set<string>;
  /** Is told each number that a record adds to its keys, so that a sum too large to be exact is noticed. */
  weigh?(number: number): void;
  /** Says something about the record that is being read. The summary gives it once, with the number of records. */
  warn(message: string): void;
}

export type FieldReader<R = InputRecord> = (record: R, out: ColumnWriter, context: FieldContext) => void;

export interface PlainReader {
  /** The one of the parts in `plain-codes.ts` that it reads. */
  readonly part?: number;
  /** `out.row` is the row of the first post. */
  read(posts: PlainPosts, out: ColumnWriter, context: FieldContext): void;
}

/** Something that a record has no, one or many values of. It is either read from records or derived from columns. */
export interface Field<Value = unknown> {
  /** Within a request, fields of one name are the same field. A batch computes each at most once. */
  readonly name: string;
  readonly type: ValueType<Value>;
  /** Fields that name the same list have one value for each of its items. In a key, those of an item go together. */
  readonly itemsOf?: string;
  /** What it asks of `record.values`. The formats are told to read these. */
  readonly sourceNames?: readonly string[];
  readonly read?: FieldReader;
  /** Does what `read` does, for many plain posts at a call. Without it, every post is read by itself. */
  readonly plain?: PlainReader;
  readonly derive?: (batch: BatchColumns) => Column;
  /** The fields whose columns `derive` asks for. */
  readonly needs?: readonly Field[];
  /** Set by `veiled`. */
  readonly digests?: Field<string>;
}

/** Fields by the names that their values have in a row, in order. */
export type Columns = Readonly<Record<string, Field>>;

export interface BatchColumns {
  readonly memory: BatchMemory;
  readonly rows: number;
  readonly context: FieldContext;
  column(field: Field): Column;
}

/** The field before this one in a key has values of several parts, and this is the next of them. */
export const NEXT_PART: Field<string> = { name: 'next part', type: TEXT };

/** A field that writes its values itself. Only records of the kinds that its job reads come to it. */
export function writtenField<Value, R = Post>(
  name: string,
  type: ValueType<Value>,
  read: FieldReader<R>,
): Field<Value> {
  return { name, type, read: read as FieldReader };
}

/** A field with one value, or with none where `valueIn` gives `undefined`. */
export function field<Value, R = Post>(
  name: string,
  type: ValueType<Value>,
  valueIn: (record: R) => Value | undefined,
): Field<Value> {
  return writtenField<Value, R>(name, type, (record, out) => {
    const value = valueIn(record);
    if (value !== undefined) out.text(type.encode(value));
  });
}

/** A field with the same text in every row. */
export function constantField(text: string): Field<string> {
  const derive = ({ memory, rows }: BatchColumns) => {
    const start = memory.allocate(Buffer.byteLength(text));
    const end = start + memory.bytes.write(text, start);
    const address = memory.allocate(rows * VALUE_BYTES);
    memory.kernels<{ repeatValue(...numbers: number[]): void }>().repeatValue(address, rows, start, end);
    return { address, length: rows };
  };
  return { name: `always ${text}`, type: TEXT, derive };
}

/** A field with any number of texts. */
export function listField<R = Post>(
  name: string,
  textsIn: (record: R, context: FieldContext) => readonly string[],
): Field<string> {
  return writtenField<string, R>(name, TEXT, (record, out, context) => {
    const texts = textsIn(record, context);
    for (let index = 0; index < texts.length; index++) out.text(texts[index]!);
  });
}
