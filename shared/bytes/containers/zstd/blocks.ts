import { InputError } from '../../../errors.ts';
import { joinedInPlace } from '../../../storage/lent.ts';
import { GIB, KIB } from '../../../text/quantities.ts';
import { MAX_ZSTD_WINDOW_BYTES } from '../../limits.ts';
import { damagedError } from '../byte-reader.ts';
import { FRAME_MAGIC, type FrameHeader, headerLength, isSkippable, MAGIC_BYTES, parseHeader } from './frame.ts';

export const MAX_BLOCK_BYTES = 128 * KIB;
const RUN_BLOCK = 1;

export interface Block {
  frame: FrameHeader;
  /** With its header, and with the frame's checksum if that follows it. */
  bytes: Buffer;
  isLast: boolean;
}

function accepted(frame: FrameHeader): FrameHeader {
  if (frame.needsDictionary) throw new InputError('was compressed with a zstd dictionary; decompress it first');
  if (frame.windowBytes > MAX_ZSTD_WINDOW_BYTES)
    throw new InputError(`needs a zstd window past the limit of ${MAX_ZSTD_WINDOW_BYTES / GIB} GiB`);
  return frame;
}

/** Finds the blocks of a zstd file as its bytes arrive, without decoding them. */
export class BlockFinder {
  private rest: Buffer = Buffer.alloc(0);
  private frame: FrameHeader | undefined;
  private bytesToSkip = 0;

  get isBetweenBlocks(): boolean {
    return this.rest.length === 0;
  }

  /** The blocks that this chunk completes. The chunk may be borrowed, and then so are they. */
  *push(chunk: Buffer): Generator<Block> {
    this.rest = this.isBetweenBlocks ? chunk : (joinedInPlace(this.rest, chunk) ?? Buffer.concat([this.rest, chunk]));
    while (this.frame || this.startFrame()) {
      const block = this.nextBlock(this.frame!);
      if (!block) break;
      if (block.isLast) this.frame = undefined;
      yield block;
    }
    this.rest = Buffer.from(this.rest);
  }

  end(): void {
    if (this.frame || this.rest.length > 0 || this.bytesToSkip > 0) throw damagedError('zstd');
  }

  private take(length: number): Buffer {
    const bytes = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return bytes;
  }

  /** Returns false if more bytes are needed. */
  private startFrame(): boolean {
    for (;;) {
      this.bytesToSkip -= this.take(this.bytesToSkip).length;
      // Tapes and block devices pad a file with zeros.
      const padding = this.rest.findIndex((byte) => byte !== 0);
      this.take(padding < 0 ? this.rest.length : padding);
      if (this.rest.length < 2 * MAGIC_BYTES) return false;
      if (!isSkippable(this.rest.readUInt32LE())) break;
      this.bytesToSkip = this.take(2 * MAGIC_BYTES).readUInt32LE(MAGIC_BYTES);
    }
    if (this.rest.readUInt32LE() !== FRAME_MAGIC) throw damagedError('zstd');
    const length = MAGIC_BYTES + headerLength(this.rest[MAGIC_BYTES]!);
    if (this.rest.length < length) return false;
    this.frame = accepted(parseHeader(this.take(length).subarray(MAGIC_BYTES)));
    return true;
  }

  private nextBlock(frame: FrameHeader): Block | undefined {
    if (this.rest.length < 3) return undefined;
    const header = this.rest.readUIntLE(0, 3);
    const isLast = (header & 1) === 1;
    if (header >> 3 > MAX_BLOCK_BYTES) throw damagedError('zstd');
    const length = 3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3) + (isLast && frame.hasChecksum ? 4 : 0);
    return this.rest.length < length ? undefined : { frame, bytes: this.take(length), isLast };
  }
}
