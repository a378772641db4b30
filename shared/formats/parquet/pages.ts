import { crc32 } from 'node:zlib';
import type { ColumnMetaData } from 'hyparquet';
import { KIB, MIB } from '../../text/quantities.ts';
import { workspace } from '../../text/workspace.ts';
import { type Unpack, unsnappy } from './codecs.ts';
import { damagedError } from './faults.ts';
import { chunkStart, type SeekableFile } from './footer.ts';
import { moveIn, type PageMemory, type Room } from './memory.ts';
import { type Chunk, HEAD_BYTES, Page } from './page.ts';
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
  /** Only the start of a flat column is decoded, as far as it usually takes for so many rows. */
  maxRows: number;
}

/** Fetches the pages of one leaf in one row group, in order, so that a row group need not fit in memory. */
export class Pages implements Chunk {
  readonly label: string;
  readonly memory: PageMemory;
  private position: number;
  private readonly end: number;
  /** Has the bytes that were last fetched, which end at `fetchedEnd` in the file. */
  private fetched: Room | undefined;
  private fetchedEnd = 0;
  /** Where the workspace has byte 0 of the file, by the bytes in `fetched`. */
  private shift = 0;
  private dictionary: Page | undefined;
  /** Has the stored dictionary, so it is kept. */
  private kept: Room | undefined;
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
      if (this.dictionary) throw damagedError(`${this.label} has two dictionaries`);
      [this.dictionary, this.kept] = [this.last, this.fetched];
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
    // The start of a page in Snappy can be unpacked without the rest.
    const length = page.isCut && this.unpack === unsnappy ? Math.min(storedBytes, 2 * HEAD_BYTES) : storedBytes;
    await this.fetch(length);
    if (crc !== undefined && length === storedBytes && (crc32(this.ahead(length)) | 0) !== crc)
      throw damagedError(`${this.label} fails its checksum`);
    page.receive(this.shift + this.position, this.shift + this.position + length);
    this.position += storedBytes;
    return page;
  }

  private async fetchHeader(): Promise<PageHeader> {
    let failure: unknown;
    for (const size of HEADER_SIZES) {
      await this.fetch(size);
      try {
        const header = pageHeader(this.ahead(size));
        this.position += header.headerBytes;
        return header;
      } catch (error) {
        failure = error;
      }
    }
    throw damagedError(`${this.label} has a page without a valid header`, failure);
  }

  /** Makes sure of this many bytes from `position` on, or of all that are left. */
  private async fetch(length: number): Promise<void> {
    const { position, memory, fetched } = this;
    const { file, readAheadBytes } = this.share;
    if (Math.min(position + length, this.end) <= this.fetchedEnd) return;
    // What was fetched of a page's start is fetched again, so that the two are never held together.
    if (fetched && fetched !== this.kept) memory.free(fetched);
    const end = Math.min(this.end, position + length + readAheadBytes);
    this.fetched = memory.allocate(end - position, this.label, Math.min(length, end - position));
    this.shift = this.fetched.take(end - position) - position;
    this.fetchedEnd = position;
    for await (const chunk of file.read?.(position, end) ?? [await file.bytes(position, end)]) {
      moveIn();
      this.fetchedEnd += chunk.copy(workspace.bytes, this.shift + this.fetchedEnd, 0, end - this.fetchedEnd);
    }
    if (this.fetchedEnd < end) throw damagedError(`${this.label} is cut off`);
  }

  /** A view that holds until the next `await`. */
  private ahead(length: number): Buffer {
    const { shift, position } = this;
    moveIn();
    return workspace.bytes.subarray(shift + position, shift + Math.min(position + length, this.fetchedEnd));
  }
}
