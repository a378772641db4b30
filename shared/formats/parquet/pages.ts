import { crc32 } from 'node:zlib';
import type { ColumnMetaData } from 'hyparquet';
import { KIB, MIB } from '../../text/quantities.ts';
import type { Unpack } from './codecs.ts';
import { damagedError } from './faults.ts';
import { chunkStart, type SeekableFile } from './footer.ts';
import type { PageMemory } from './memory.ts';
import { type Chunk, Page } from './page.ts';
import { type PageHeader, pageHeader } from './page-header.ts';
import type { LeafType } from './types.ts';

/** A header is a few dozen bytes, unless it quotes the page's least and greatest text. */
const HEADER_SIZES = [KIB, 64 * KIB, 16 * MIB];

/** What the columns of one row group share. */
export interface Share {
  file: SeekableFile;
  memory: PageMemory;
  /** How much of a column is fetched at a time. */
  readAheadBytes: number;
  /** No more rows than these will be read. */
  maxRows: number;
}

/** Fetches the pages of one leaf in one row group, in order, so that a row group need not fit in memory. */
export class Pages implements Chunk {
  readonly label: string;
  readonly memory: PageMemory;
  private position: number;
  private readonly end: number;
  /** The bytes from `position` on that have been fetched. */
  private ahead: Buffer = Buffer.alloc(0);
  private dictionary: Page | undefined;
  private last: Page | undefined;

  constructor(
    private readonly share: Share,
    chunk: ColumnMetaData,
    readonly type: LeafType,
    readonly unpack: Unpack,
  ) {
    this.memory = share.memory;
    this.position = chunkStart(chunk);
    this.end = this.position + Number(chunk.total_compressed_size);
    this.label = `the column "${chunk.path_in_schema.join('.')}" at byte ${this.position}`;
    if (!(this.position >= 0 && this.end <= share.file.size)) throw damagedError(`${this.label} lies outside the file`);
    if (chunk.type !== type.physical || !(type.size >= 0)) throw damagedError(`${this.label} has no valid type`);
  }

  get hasMore(): boolean {
    return this.position < this.end;
  }

  /** The next page of data, which may be empty. The one before it is let go. */
  async next(): Promise<Page> {
    this.last?.free();
    for (;;) {
      if (!this.hasMore) throw damagedError(`${this.label} has fewer rows than its row group`);
      const header = await this.fetchHeader();
      this.last = await this.fetchPage(header);
      if (!header.isDictionary) return this.last;
      this.dictionary?.free();
      this.dictionary = this.last;
    }
  }

  private async fetchPage(header: PageHeader): Promise<Page> {
    const { storedBytes, plainBytes, count, crc, levelBytes: [first, second] = [0, 0] } = header;
    const areWhole = [storedBytes, plainBytes, count, first, second].every(
      (each) => Number.isInteger(each) && each >= 0,
    );
    if (!areWhole || this.position + storedBytes > this.end || first + second > Math.min(storedBytes, plainBytes))
      throw damagedError(`${this.label} has a page of an impossible size`);
    // In a list, the entries are more than the rows.
    const page = new Page(header, this, this.dictionary, this.type.isFlat ? this.share.maxRows : count);
    await this.fetch(storedBytes);
    const bytes = this.take(storedBytes);
    if (crc !== undefined && (crc32(bytes) | 0) !== crc) throw damagedError(`${this.label} fails its checksum`);
    page.receive(bytes);
    return page;
  }

  private async fetchHeader(): Promise<PageHeader> {
    let failure: unknown;
    for (const size of HEADER_SIZES) {
      await this.fetch(size);
      try {
        const header = pageHeader(this.ahead);
        this.take(header.headerBytes);
        return header;
      } catch (error) {
        failure = error;
      }
    }
    throw damagedError(`${this.label} has a page without a valid header`, failure);
  }

  /** Makes sure of this many bytes ahead, or of all that are left. */
  private async fetch(length: number): Promise<void> {
    const { position, end, ahead, share } = this;
    if (ahead.length >= Math.min(length, end - position)) return;
    // What was fetched of a page's start is fetched again, which spares a copy of the whole page.
    this.ahead = await share.file.bytes(position, Math.min(end, position + length + share.readAheadBytes));
  }

  private take(length: number): Buffer {
    const bytes = this.ahead.subarray(0, length);
    this.ahead = this.ahead.subarray(length);
    this.position += length;
    return bytes;
  }
}
