import { crc32 } from 'node:zlib';
import type { ColumnMetaData, DataReader, DecodedArray, PageHeader } from 'hyparquet';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { isFlatColumn } from 'hyparquet/src/schema.js';
import { MAX_PARQUET_PAGES_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import { damagedError, decoding } from './faults.ts';
import { chunkStart, type SeekableFile } from './footer.ts';
import { hasPlainValues } from './plain-values.ts';
import type { Decoder } from './types.ts';

/** A header is a few dozen bytes, unless it quotes the page's least and greatest text. */
const HEADER_SIZES = [KIB, 64 * KIB, 16 * MIB];

export interface Page {
  header: PageHeader;
  /** As stored. */
  bytes: Uint8Array;
  /** Nulls included. In a column without lists these are its rows. */
  valueCount: number;
  usesDictionary: boolean;
  /** Whether its values, or its dictionary's, are `PlainValues`. */
  isPlain: boolean;
}

/** The memory that the columns of one row group share. */
export interface PageMemory {
  heldBytes: number;
  /** How much of a column is fetched at a time. */
  readAheadBytes: number;
}

export class PagesTooLargeError extends InputError {}

export function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Fetches the pages of one leaf in one row group, in order, so that a row group need not fit in memory. */
export class Pages {
  /** Names the column in messages. */
  readonly label: string;
  dictionaryPage: Page | undefined;
  private position: number;
  private readonly end: number;
  /** The bytes from `position` on that have been fetched. */
  private ahead: Buffer = Buffer.alloc(0);
  private dictionary: DecodedArray | undefined;
  private pageCost = 0;

  constructor(
    private readonly file: SeekableFile,
    chunk: ColumnMetaData,
    readonly decoder: Decoder,
    private readonly memory: PageMemory,
  ) {
    this.position = chunkStart(chunk);
    this.end = this.position + Number(chunk.total_compressed_size);
    this.label = `the column "${chunk.path_in_schema.join('.')}" at byte ${this.position}`;
    if (!(this.position >= 0 && this.end <= file.size)) throw damagedError(`${this.label} lies outside the file`);
  }

  /** Whether the leaf is a column by itself, with one value in each row. */
  get isFlat(): boolean {
    return isFlatColumn(this.decoder.schemaPath);
  }

  get hasMore(): boolean {
    return this.position < this.end;
  }

  /** The next page of data, which may be empty. The one before it must have been let go. */
  async next(): Promise<Page> {
    this.memory.heldBytes -= this.pageCost;
    for (;;) {
      if (!this.hasMore) throw damagedError(`${this.label} has fewer rows than its row group`);
      const page = await this.fetchPage();
      if (page.header.type !== 'DICTIONARY_PAGE') return page;
      this.dictionaryPage = page;
    }
  }

  /** Decodes a page with the library. */
  decode({ header, bytes, usesDictionary }: Page): ReturnType<typeof readPage> {
    const { label, decoder, dictionaryPage } = this;
    return decoding(label, () => {
      if (usesDictionary) this.dictionary ??= dictionaryPage && convert(this.decode(dictionaryPage).data!, decoder);
      if (usesDictionary && !this.dictionary) throw new Error('its dictionary is missing');
      return readPage(readerOf(bytes), header, decoder, this.dictionary, 0);
    });
  }

  private async fetchPage(): Promise<Page> {
    const header = await this.fetchHeader();
    const { compressed_page_size: storedBytes, uncompressed_page_size: plainBytes, crc } = header;
    const { num_values: valueCount = 0, encoding = '' } =
      header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header ?? {};
    if (!(storedBytes >= 0 && plainBytes >= 0 && valueCount >= 0 && this.position + storedBytes <= this.end))
      throw damagedError(`${this.label} has a page of an impossible size`);

    const isDictionary = header.type === 'DICTIONARY_PAGE';
    const usesDictionary = !isDictionary && encoding.endsWith('_DICTIONARY');
    const isPlain = /^PLAIN$|_DICTIONARY$/.test(encoding) && this.isFlat && hasPlainValues(this.decoder.element);
    // A decoded value is an offset, a reference into the dictionary, or an object with a copy of its bytes.
    const isReference = isPlain || usesDictionary;
    this.reserve(storedBytes + (isReference ? plainBytes + valueCount * 16 : plainBytes * 3 + valueCount * 128));

    await this.fetch(storedBytes);
    const bytes = this.take(storedBytes);
    if (crc !== undefined && (crc32(bytes) | 0) !== crc) throw damagedError(`${this.label} fails its checksum`);
    return { header, bytes, valueCount, usesDictionary, isPlain };
  }

  private reserve(bytes: number): void {
    this.pageCost = bytes;
    this.memory.heldBytes += bytes;
    if (this.memory.heldBytes > MAX_PARQUET_PAGES_BYTES)
      throw new PagesTooLargeError(
        `has Parquet pages that need more than the limit of ${MAX_PARQUET_PAGES_BYTES / MIB} MiB of memory, in ${this.label}; write it with smaller row groups`,
      );
  }

  private async fetchHeader(): Promise<PageHeader> {
    let failure: unknown;
    for (const size of HEADER_SIZES) {
      await this.fetch(size);
      const reader = readerOf(this.ahead);
      try {
        const header = parquetHeader(reader);
        this.take(reader.offset);
        return header;
      } catch (error) {
        failure = error;
      }
    }
    throw damagedError(`${this.label} has a page without a valid header`, failure);
  }

  /** Makes sure of this many bytes ahead, or of all that are left. */
  private async fetch(length: number): Promise<void> {
    const { position, end, ahead, memory } = this;
    if (ahead.length >= Math.min(length, end - position)) return;
    // What was fetched of a page's start is fetched again, which spares a copy of the whole page.
    this.ahead = await this.file.bytes(position, Math.min(end, position + length + memory.readAheadBytes));
  }

  private take(length: number): Buffer {
    const bytes = this.ahead.subarray(0, length);
    this.ahead = this.ahead.subarray(length);
    this.position += length;
    return bytes;
  }
}
