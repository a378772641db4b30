import { parquetMetadata } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import { byHyparquet } from './written.ts';

export const GOOD = byHyparquet({ text: ['one', 'two'] }, { codec: 'UNCOMPRESSED' });
export const [DATA_PAGE, DICTIONARY_PAGE] = [0, 2];
export const [PLAIN, RLE, BY_DICTIONARY] = [0, 3, 8];

function written(write) {
  const writer = new ByteWriter();
  write(writer);
  return Buffer.from(writer.getBuffer());
}

export const word = (number) => Buffer.from(Uint32Array.of(number).buffer);
export const texts = (...all) => Buffer.concat(all.flatMap((text) => [word(text.length), Buffer.from(text)]));

/** The numbers of the header's fields are those of Parquet's Thrift definition. */
export function page(
  body,
  { count = 2, type = DATA_PAGE, encoding = PLAIN, size = body.length, stored = body.length, crc, levels = RLE } = {},
) {
  const kind =
    type === DATA_PAGE
      ? { field_5: { field_1: count, field_2: encoding, field_3: levels, field_4: levels } }
      : { field_7: { field_1: count, field_2: PLAIN } };
  const header = { field_1: type, field_2: size, field_3: stored, field_4: crc, ...kind };
  return Buffer.concat([written((writer) => serializeTCompactProtocol(writer, header)), body]);
}

/** A file of two rows and one required column of text, made of these pages. `change` may spoil its footer. */
export function fileOf(pages, change = () => {}) {
  const body = Buffer.concat(pages);
  const metadata = parquetMetadata(GOOD);
  const [column] = metadata.row_groups[0].columns;
  metadata.schema[1].repetition_type = 'REQUIRED';
  Object.assign(column.meta_data, {
    dictionary_page_offset: undefined,
    statistics: undefined,
    data_page_offset: 4n,
    total_compressed_size: BigInt(body.length),
  });
  change(column.meta_data, column, metadata);
  const magic = Buffer.from('PAR1');
  return Buffer.concat([magic, body, written((writer) => writeMetadata(writer, metadata)), magic]);
}

/** Changes for `fileOf`. */
export const codec = (name) => (chunk) => Object.assign(chunk, { codec: name });
export const typed =
  (element) =>
  (chunk, _, { schema }) => {
    chunk.type = Object.assign(schema[1], { converted_type: undefined }, element).type;
  };
