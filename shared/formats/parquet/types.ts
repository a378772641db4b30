// How the values of each Parquet type reach a table's cells.
import type { ParquetType, SchemaElement, SchemaTree } from 'hyparquet';
import { DAY_MS } from '../../text/time-zone.ts';
import { parseExact } from '../json/exact.ts';
import type { ClockElement } from './durations.ts';
import { fromWkb } from './geometry.ts';

/** Turns the bytes `[start, end)` of one value into a cell. */
export type Convert = (bytes: Buffer, start: number, end: number) => unknown;

interface Conversion {
  read: Convert;
  /** Set if the values can also be had in the workspace: as they are, as digits, or as doubles. */
  form?: 'text' | 'signed' | 'unsigned' | 'time';
  unitsPerMs?: number;
}

export interface LeafType extends Conversion {
  physical: ParquetType;
  /** Of a decoded value, in bytes. 0 for any length, and NaN where the schema fails to say. */
  size: number;
  maxRepetition: number;
  maxDefinition: number;
  /** Whether the leaf is a column by itself, with one value in each row. */
  isFlat: boolean;
}

const JULIAN_DAY_OF_EPOCH = 2_440_588;
const UNITS_PER_MS = { MILLIS: 1, MICROS: 1000, NANOS: 1_000_000 };

export const asText: Convert = (bytes, start, end) => bytes.toString('utf8', start, end);
export const asBytes: Convert = (bytes, start, end) => new Uint8Array(bytes.subarray(start, end));
export const asDate: Convert = (bytes, start) => new Date(bytes.readInt32LE(start) * DAY_MS);
export const asUuid: Convert = (bytes, start, end) =>
  bytes.toString('hex', start, end).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
export const asInteger: Convert = (bytes, start, end) =>
  end - start === 8 ? bytes.readBigInt64LE(start) : bytes.readIntLE(start, end - start);
export const asFloat: Convert = (bytes, start, end) =>
  end - start === 8 ? bytes.readDoubleLE(start) : bytes.readFloatLE(start);
const asUnsigned: Convert = (bytes, start, end) =>
  end - start === 8 ? bytes.readBigUInt64LE(start) : bytes.readUInt32LE(start);

const asJson: Convert = (bytes, start, end) => {
  const text = bytes.toString('utf8', start, end);
  try {
    return parseExact(text);
  } catch {
    return text;
  }
};

const asHalfFloat: Convert = (bytes, start) => {
  const bits = bytes.readUInt16LE(start);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
};

/** Rounds down, also before 1970. A timestamp of 12 bytes has a Julian day after its time of day. */
export function asTime(unitsPerMs: number): Convert {
  const divisor = BigInt(unitsPerMs);
  return (bytes, start, end) => {
    const units = end - start === 4 ? BigInt(bytes.readInt32LE(start)) : bytes.readBigInt64LE(start);
    const dayMs = end - start === 12 ? (bytes.readInt32LE(start + 8) - JULIAN_DAY_OF_EPOCH) * DAY_MS : 0;
    return new Date(dayMs + Number(units / divisor) - Number(units % divisor < 0n));
  };
}

/** From big-endian bytes with a sign. Warehouses keep ids as decimals without a fraction, so those stay digits. */
export function decimalOf(bytes: Buffer, scale: number): string | number {
  const digits = BigInt.asIntN(bytes.length * 8, BigInt(`0x0${bytes.toString('hex')}`));
  return scale ? Number(digits) / 10 ** scale : String(digits);
}

/** Older writers give only the converted type. */
function annotationOf({ logical_type, converted_type }: SchemaElement): string {
  return logical_type?.type ?? converted_type ?? '';
}

function integers(element: SchemaElement, scale: number): Conversion {
  const { logical_type: logical, type } = element;
  const name = annotationOf(element);
  if (name === 'DATE') return { read: asDate };
  if (name.startsWith('TIME') || type === 'INT96') {
    const unit = logical && 'unit' in logical ? logical.unit : name.split('_')[1];
    const unitsPerMs = UNITS_PER_MS[unit as keyof typeof UNITS_PER_MS] ?? UNITS_PER_MS.NANOS;
    const isStamp = type === 'INT96' || (type === 'INT64' && name.startsWith('TIMESTAMP'));
    return { read: asTime(unitsPerMs), form: isStamp ? 'time' : undefined, unitsPerMs };
  }
  if (scale) return { read: (bytes, start, end) => Number(asInteger(bytes, start, end)) / 10 ** scale };
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : name.startsWith('UINT');
  return isUnsigned ? { read: asUnsigned, form: 'unsigned' } : { read: asInteger, form: 'signed' };
}

function conversionOf(path: readonly ClockElement[]): Conversion {
  const element = path.at(-1)!;
  if (element.readClock) return { read: element.readClock };
  const { type, logical_type: logical } = element;
  const name = annotationOf(element);
  const scale = name === 'DECIMAL' ? ((logical?.type === 'DECIMAL' ? logical : element).scale ?? 0) : 0;
  if (type === 'BOOLEAN') return { read: (bytes, start) => bytes[start] !== 0 };
  if (type === 'FLOAT' || type === 'DOUBLE') return { read: asFloat };
  if (type?.startsWith('INT')) return integers(element, scale);
  if (name === 'DECIMAL') return { read: (bytes, start, end) => decimalOf(bytes.subarray(start, end), scale) };
  if (name === 'JSON') return { read: asJson };
  if (name === 'UUID') return { read: asUuid };
  if (name === 'FLOAT16') return { read: asHalfFloat };
  if (name.startsWith('GEO')) return { read: (bytes, start, end) => fromWkb(bytes.subarray(start, end)) };
  const isString = name === 'STRING' || name === 'UTF8';
  if (type !== 'BYTE_ARRAY') return { read: isString ? asText : asBytes };
  // Many writers do not mark their texts, so only the parts of a variant or of a file are taken for bytes.
  const isBinary = !isString && path.some((each) => /^(?:VARIANT|FILE)$/.test(annotationOf(each)));
  return isBinary ? { read: asBytes } : { read: asText, form: 'text' };
}

/** A boolean is decoded into a word. */
const SIZES = { BOOLEAN: 4, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };

/** `path` leads from a top-level column to its leaf. */
export function leafType(path: readonly SchemaTree[]): LeafType {
  const elements = path.map(({ element }) => element);
  const { type, type_length } = elements.at(-1)!;
  const physical = type!;
  const { read, form, unitsPerMs } = conversionOf(elements);
  const size = physical === 'FIXED_LEN_BYTE_ARRAY' ? Number(type_length) || Number.NaN : SIZES[physical];
  const maxRepetition = elements.filter(({ repetition_type }) => repetition_type === 'REPEATED').length;
  const maxDefinition = elements.filter(({ repetition_type }) => repetition_type !== 'REQUIRED').length;
  const isFlat = path.length === 1 && maxRepetition === 0;
  return { read, form, unitsPerMs, physical, size, maxRepetition, maxDefinition, isFlat };
}

/** How many fields the repeated node has that a list or a map wraps. */
function wrappedFields({ element, children }: SchemaTree, name: string): number | undefined {
  const isWrapper = annotationOf(element) === name && children.length === 1;
  return isWrapper && children[0]!.element.repetition_type === 'REPEATED' ? children[0]!.children.length : undefined;
}

export function isList(node: SchemaTree): boolean {
  return (wrappedFields(node, 'LIST') ?? 2) < 2;
}

export function isMap(node: SchemaTree): boolean {
  return wrappedFields(node, 'MAP') === 2;
}

export function isZoneless(element: SchemaElement): boolean {
  const { logical_type: type } = element;
  return annotationOf(element) === 'DATE' || (type?.type === 'TIMESTAMP' && !type.isAdjustedToUTC);
}
