// A variant holds any value of JSON, and a few more types, in bytes. Parts of it may be "shredded" into typed columns.
import { asBytes, asDate, asFloat, asInteger, asText, asTime, asUuid, type Convert, decimalOf } from './types.ts';

export interface Variant {
  /** The names of its objects' fields. Only the outermost has them. */
  metadata?: Uint8Array;
  value?: Uint8Array | null;
  typed_value?: unknown;
}

const [PRIMITIVE, SHORT_TEXT, OBJECT] = [0, 1, 2];

/** A byte for the scale, and a little-endian number. */
const asDecimal: Convert = (bytes, start, end) =>
  decimalOf(Buffer.from(bytes.subarray(start + 1, end)).reverse(), bytes[start]!);
const [asMicros, asNanos] = [asTime(1000), asTime(1_000_000)];

/** By the number of the type. Those without a size follow their length. */
// biome-ignore format: a line for each family of types
const PRIMITIVES: [Convert, size?: number][] = [
  [() => null, 0], [() => true, 0], [() => false, 0],
  [asInteger, 1], [asInteger, 2], [asInteger, 4], [asInteger, 8], [asFloat, 8],
  [asDecimal, 5], [asDecimal, 9], [asDecimal, 17],
  [asDate, 4], [asMicros, 8], [asMicros, 8],
  [asFloat, 4], [asBytes], [asText],
  [asMicros, 8], [asNanos, 8], [asNanos, 8],
  [asUuid, 16],
];

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function converted(convert: Convert, bytes: Buffer, start: number, length: number): unknown {
  if (length < 0 || start + length > bytes.length) throw new Error('a variant is cut off');
  return convert(bytes, start, start + length);
}

function nameIn(metadata: Buffer, id: number): string {
  const size = (metadata.readUInt8(0) >> 6) + 1;
  const numberAt = (index: number) => metadata.readUIntLE(1 + index * size, size);
  const [count, start] = [numberAt(0), numberAt(id + 1)];
  if ((metadata[0]! & 15) !== 1 || id >= count) throw new Error('a variant has no valid names');
  return converted(asText, metadata, 1 + (count + 2) * size + start, numberAt(id + 2) - start) as string;
}

function decoded(bytes: Buffer, metadata: Buffer): unknown {
  // Parts that overlap could stand for a value of any size.
  let partsLeft = bytes.length;
  function valueAt(at: number): unknown {
    const [kind, header] = [bytes.readUInt8(at) & 3, bytes[at]! >> 2];
    if (partsLeft-- === 0) throw new Error('the parts of a variant overlap');
    if (kind === SHORT_TEXT) return converted(asText, bytes, at + 1, header);
    if (kind === PRIMITIVE) {
      const [convert, size] = PRIMITIVES[header] ?? [];
      if (!convert) throw new Error(`a variant has the unknown type ${header}`);
      return converted(convert, bytes, at + (size === undefined ? 5 : 1), size ?? bytes.readUInt32LE(at + 1));
    }
    const isObject = kind === OBJECT;
    const [offsetSize, idSize] = [(header & 3) + 1, isObject ? ((header >> 2) & 3) + 1 : 0];
    const countSize = header & (isObject ? 16 : 4) ? 4 : 1;
    const count = bytes.readUIntLE(at + 1, countSize);
    const ids = at + 1 + countSize;
    const offsets = ids + count * idSize;
    const items: unknown[] = [];
    while (items.length < count)
      items.push(
        valueAt(offsets + (count + 1) * offsetSize + bytes.readUIntLE(offsets + items.length * offsetSize, offsetSize)),
      );
    if (!isObject) return items;
    return Object.fromEntries(
      items.map((item, index) => [nameIn(metadata, bytes.readUIntLE(ids + index * idSize, idSize)), item]),
    );
  }
  return valueAt(0);
}

/** Gives nothing for a field that its object lacks. */
function joined({ value, typed_value: typed }: Variant, metadata: Buffer): unknown {
  const rest = value ? decoded(asBuffer(value), metadata) : undefined;
  if (typed === null || typed === undefined) return rest;
  if (Array.isArray(typed)) return typed.map((item) => joined(item ?? {}, metadata) ?? null);
  if (Object.getPrototypeOf(typed) !== Object.prototype) return typed;
  const fields = Object.entries(typed).map(([name, field]) => [name, joined(field ?? {}, metadata)]);
  return { ...(rest as object), ...Object.fromEntries(fields.filter(([, field]) => field !== undefined)) };
}

export function fromVariant(variant: Variant): unknown {
  return joined(variant, asBuffer(variant.metadata!)) ?? null;
}
