import type { Post } from '../../records.ts';
import type { ExportRow } from '../../results/export/columns.ts';
import type { ExportFormat } from '../../results/export/format.ts';
import type { Origin } from '../../selection/fields.ts';
import { MIB } from '../../text/quantities.ts';
import type { DataWriter } from './frames.ts';
import type { ExportBlock } from './receipt.ts';

/** A block's rows are held in memory until it is encoded. These two limits keep that to some tens of megabytes. */
const MAX_BLOCK_ROWS = 25_000;
const MAX_BLOCK_CHARACTERS = 16 * MIB;
/** Above S3's least part size, so that neighbouring blocks can be joined without being read. */
const FLUSH_BYTES = 12 * MIB;

/** Encodes a mapper's posts in blocks. No block spans two pieces, whose files need not be neighbours in the input. */
export class ExportOutput {
  readonly blocks: ExportBlock[] = [];
  private encoded: (ReturnType<ExportFormat['encode']> & { piece: number })[] = [];
  private encodedBytes = 0;
  private rows: ExportRow[] = [];
  private characters = 0;
  private piece = 0;

  constructor(
    private readonly format: ExportFormat,
    private readonly data: DataWriter,
  ) {}

  add(post: Post, origin: Origin, piece: number): void {
    if (piece !== this.piece || this.rows.length >= MAX_BLOCK_ROWS || this.characters >= MAX_BLOCK_CHARACTERS)
      this.endBlock();
    this.piece = piece;
    const row = this.format.columns.map(({ read }) => read(post, origin));
    this.rows.push(row);
    for (const value of row) if (typeof value === 'string') this.characters += value.length;
  }

  async flushIfFull(): Promise<void> {
    if (this.encodedBytes >= FLUSH_BYTES) await this.writeBlocks();
  }

  async flush(): Promise<void> {
    this.endBlock();
    await this.writeBlocks();
  }

  private endBlock(): void {
    if (this.rows.length === 0) return;
    const block = this.format.encode(this.rows);
    this.encoded.push({ ...block, piece: this.piece });
    this.encodedBytes += block.bytes.length;
    this.rows = [];
    this.characters = 0;
  }

  private async writeBlocks(): Promise<void> {
    for (const { bytes, ...block } of this.encoded) {
      const start = this.data.position;
      this.blocks.push({ ...block, start, end: start + bytes.length });
      await this.data.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    }
    this.encoded = [];
    this.encodedBytes = 0;
  }
}
