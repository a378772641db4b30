// A record is gone once the next is read, and a stream's post is counted much later, perhaps on another machine. So
// the post takes along its row of a batch: the values of the fields that are read from records, as bytes in base64.
// Each value is its length plus one, as a varint, and its bytes. A zero ends a field.
import { Batch } from '../engine/batch.ts';
import { VALUE_BYTES } from '../engine/column.ts';
import { type Field, type FieldContext, writtenField } from '../engine/field.ts';
import type { BatchMemory } from '../engine/memory.ts';
import type { Post } from '../records.ts';
import { KeyBuilder } from '../tally/key.ts';
import type { CompactPost } from './post.ts';

/** Of these fields and of those that they are derived from, the ones that are read from records. */
export function readFieldsOf(fields: readonly Field[]): Field[] {
  const all = fields.flatMap((field) => [...readFieldsOf(field.needs ?? []), ...(field.read ? [field] : [])]);
  return [...new Map(all.map((field) => [field.name, field])).values()];
}

export function valuePacker(memory: BatchMemory, fields: readonly Field[], context: FieldContext) {
  const batch = new Batch(memory, fields, context);
  const packed = new KeyBuilder();
  return (post: Post): string => {
    packed.length = 0;
    try {
      batch.add(post);
      for (const field of fields) {
        const { address, length } = batch.column(field);
        for (let at = address; at < address + length * VALUE_BYTES; at += VALUE_BYTES) {
          const [start, end] = [memory.words[at / 4 + 1]!, memory.words[at / 4 + 2]!];
          let varint = end - start + 1;
          for (; varint >= 0x80; varint >>>= 7) packed.byte(varint | 0x80);
          packed.byte(varint).appendBytes(memory.bytes, start, end);
        }
        packed.byte(0);
      }
    } finally {
      batch.clear();
    }
    return packed.bytes.toString('base64', 0, packed.length);
  };
}

/** Visits the values of the field that starts at `at`. Returns where the next starts, or NaN if it is cut short. */
function readField(bytes: Buffer, at: number, visit?: (start: number, end: number) => void): number {
  for (let varint = 0, scale = 1; at < bytes.length; ) {
    const byte = bytes[at++]!;
    varint += (byte & 0x7f) * scale;
    scale *= 0x80;
    if (byte >= 0x80) continue;
    if (varint === 0) return at;
    visit?.(at, at + varint - 1);
    at += varint - 1;
    [varint, scale] = [0, 1];
  }
  return Number.NaN;
}

export function holdsFields(values: string, count: number): boolean {
  const bytes = Buffer.from(values, 'base64');
  let at = 0;
  for (let field = 0; field < count; field++) at = readField(bytes, at);
  return at === bytes.length;
}

/** Stand-ins for the fields, which read what a post took along. A batch must have all of them, in this order. */
export function unpackedFields(fields: readonly Field[]): Field[] {
  let bytes: Buffer;
  let at = 0;
  return fields.map(({ name, type }, index) =>
    writtenField<unknown, CompactPost>(name, type, ({ values }, out) => {
      if (values === undefined) return;
      if (index === 0) [bytes, at] = [Buffer.from(values, 'base64'), 0];
      at = readField(bytes, at, (start, end) => out.bytes(bytes, start, end));
    }),
  );
}
