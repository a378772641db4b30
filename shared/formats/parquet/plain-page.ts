import type { DataReader } from 'hyparquet';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { type Page, readerOf } from './pages.ts';
import { type PlainValues, plainValues } from './plain-values.ts';
import type { Decoder } from './types.ts';

/** The rows of a page. Each has the index of its value, or -1 for a null. */
export interface PlainRows {
  values: PlainValues;
  indexes: Int32Array;
}

/** The page's values as they are encoded, and for each row whether it has one. */
function unpack({ header, bytes, valueCount }: Page, { element, codec, compressors }: Decoder) {
  const isPresent = new Uint8Array(valueCount).fill(1);
  const isOptional = element.repetition_type === 'OPTIONAL';
  const second = header.data_page_header_v2;
  if (!second) {
    const page = decompressPage(bytes, header.uncompressed_page_size, codec, compressors);
    const reader = readerOf(page);
    if (isOptional) readRleBitPackedHybrid(reader, 1, isPresent);
    return { body: page.subarray(reader.offset), isPresent };
  }
  // In the second version of a page, only the values are compressed.
  const { repetition_levels_byte_length: levelsStart, definition_levels_byte_length: levelsLength } = second;
  if (isOptional) readRleBitPackedHybrid(readerOf(bytes.subarray(levelsStart)), 1, isPresent, levelsLength);
  const stored = bytes.subarray(levelsStart + levelsLength);
  const length = header.uncompressed_page_size - levelsStart - levelsLength;
  const isCompressed = second.is_compressed !== false && length > 0;
  return { body: isCompressed ? decompressPage(stored, length, codec, compressors) : stored, isPresent };
}

function readIndexes(reader: DataReader, indexes: Int32Array): void {
  const bitWidth = indexes.length > 0 ? reader.view.getUint8(reader.offset++) : 0;
  if (bitWidth > 0) readRleBitPackedHybrid(reader, bitWidth, indexes, reader.view.byteLength - 1);
}

export function plainDictionary({ header, bytes, valueCount }: Page, { element, codec, compressors }: Decoder) {
  return plainValues(
    element,
    decompressPage(bytes, header.uncompressed_page_size, codec, compressors),
    valueCount,
    true,
  );
}

export function plainRows(page: Page, decoder: Decoder, dictionary: PlainValues | undefined): PlainRows {
  const { body, isPresent } = unpack(page, decoder);
  const indexes = new Int32Array(page.valueCount);
  let count = 0;
  if (!isPresent.includes(0)) count = indexes.length;
  else for (let row = 0; row < indexes.length; row++) count += isPresent[row]!;
  const values = page.usesDictionary ? dictionary : plainValues(decoder.element, body, count);
  if (!values) throw new Error('its dictionary is missing');
  if (page.usesDictionary) readIndexes(readerOf(body), indexes.subarray(0, count));
  // From the end, so that an index is moved to its row before its own place is needed.
  for (let row = indexes.length - 1; row >= 0; row--) {
    if (!isPresent[row]) indexes[row] = -1;
    else indexes[row] = page.usesDictionary ? indexes[--count]! : --count;
    if (indexes[row]! >= values.length) throw new Error('its dictionary is too short');
  }
  return { values, indexes };
}
