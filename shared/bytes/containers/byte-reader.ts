import { InputError } from '../../errors.ts';
import type { Chunks } from '../chunks.ts';

export function damagedError(container: string, cause?: unknown): InputError {
  return new InputError(`the ${container} data is cut off or damaged`, { cause });
}

/** Tapes pad a file with zeros, and scripts end one with a line break. Other bytes may be a damaged stream. */
export function isPadding(byte: number): boolean {
  return byte === 0 || byte === 0x0a || byte === 0x0d;
}

/** Reads a container's stream by the byte count. What it gives holds until it is next used. */
export class ByteReader {
  private readonly iterator: AsyncIterator<Buffer>;
  private rest: Buffer | undefined;

  constructor(
    chunks: Chunks,
    readonly container: string,
  ) {
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  /** From 1 to `maxBytes` bytes, or nothing at the end. */
  async next(maxBytes = Infinity): Promise<Buffer | undefined> {
    while (!this.rest?.length) {
      const { done, value } = await this.iterator.next();
      if (done) return undefined;
      this.rest = value;
    }
    const chunk = this.rest.subarray(0, maxBytes);
    this.rest = this.rest.subarray(chunk.length);
    return chunk;
  }

  unread(bytes: Buffer): void {
    this.rest = this.rest?.length ? Buffer.concat([bytes, this.rest]) : bytes;
  }

  async isAtEnd(): Promise<boolean> {
    const chunk = await this.next();
    if (chunk) this.unread(chunk);
    return !chunk;
  }

  /** Exactly `length` bytes, in chunks. */
  async *slice(length: number): Chunks {
    for (let left = length; left > 0; ) {
      const chunk = await this.next(left);
      if (!chunk) throw damagedError(this.container);
      left -= chunk.length;
      yield chunk;
    }
  }

  /** A copy of exactly `length` bytes. */
  async take(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    for await (const chunk of this.slice(length)) filled += chunk.copy(bytes, filled);
    return bytes;
  }

  async hasMoreAfterPadding(): Promise<boolean> {
    for (let chunk = await this.next(); chunk; chunk = await this.next()) {
      const start = chunk.findIndex((byte) => !isPadding(byte));
      if (start < 0) continue;
      this.unread(chunk.subarray(start));
      return true;
    }
    return false;
  }
}

export async function skipAll(chunks: Chunks): Promise<void> {
  for await (const _ of chunks);
}
