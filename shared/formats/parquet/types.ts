// How the values of each Parquet type reach a table's cells.
import type { ColumnMetaData, Compressors, SchemaElement, SchemaTree } from 'hyparquet';
import type { readPage } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { parseExact } from '../json/exact.ts';

export type Decoder = Parameters<typeof readPage>[2];

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function jsonFromBytes(bytes: Uint8Array): unknown {
  const text = asBuffer(bytes).toString();
  try {
    return parseExact(text);
  } catch {
    return text;
  }
}

/** A big-endian integer with a sign. */
function digitsFromBytes(bytes: Uint8Array): string {
  return String(BigInt.asIntN(bytes.length * 8, BigInt(`0x0${asBuffer(bytes).toString('hex')}`)));
}

export const PARSERS = { ...DEFAULT_PARSERS, jsonFromBytes };

const TIME_UNITS: Partial<Record<string, 'MILLIS' | 'MICROS'>> = { TIME_MILLIS: 'MILLIS', TIME_MICROS: 'MICROS' };

export function isZoneless({ converted_type, logical_type: type }: SchemaElement): boolean {
  return converted_type === 'DATE' || type?.type === 'DATE' || (type?.type === 'TIMESTAMP' && !type.isAdjustedToUTC);
}

export function isText({ type, converted_type, logical_type }: SchemaElement): boolean {
  return (
    type === 'BYTE_ARRAY' && (converted_type ?? 'UTF8') === 'UTF8' && (logical_type?.type ?? 'STRING') === 'STRING'
  );
}

export function isWholeNumber({ type, converted_type = 'INT_64', logical_type }: SchemaElement): boolean {
  const isBare = /^U?INT_/.test(converted_type) && (logical_type?.type ?? 'INTEGER') === 'INTEGER';
  return isBare && (type === 'INT32' || type === 'INT64');
}

export function isTimestamp({ type, converted_type, logical_type }: SchemaElement): boolean {
  return type === 'INT96' || logical_type?.type === 'TIMESTAMP' || Boolean(converted_type?.startsWith('TIMESTAMP'));
}

/** `schemaPath` leads from the root of the schema to the chunk's leaf. */
export function decoderOf(chunk: ColumnMetaData, schemaPath: SchemaTree[], compressors: Compressors): Decoder {
  const { type, codec, path_in_schema: pathInSchema } = chunk;
  const { element } = schemaPath.at(-1)!;
  const decoder = { type, codec, pathInSchema, schemaPath, compressors, element, parsers: PARSERS };
  const untyped = { ...element, converted_type: undefined, logical_type: undefined };
  // The library leaves a time of day a bare number, whose unit only the schema knows.
  const unit =
    element.logical_type?.type === 'TIME' ? element.logical_type.unit : TIME_UNITS[element.converted_type ?? ''];
  if (unit)
    return { ...decoder, element: { ...untyped, logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit } } };
  // The library refuses these two, and a column that no post needs should not cost the file.
  if (element.converted_type === 'INTERVAL' || element.converted_type === 'BSON')
    return { ...decoder, element: untyped };
  if (element.converted_type !== 'DECIMAL' || element.scale) return decoder;
  // Warehouses keep ids as decimals without a fraction, which the library would round.
  if (type === 'INT32' || type === 'INT64') return { ...decoder, element: untyped };
  const parsers = { ...PARSERS, stringFromBytes: digitsFromBytes };
  return { ...decoder, element: { ...untyped, converted_type: 'UTF8' }, parsers };
}
