import { InputError } from '../errors.ts';
import { readBytes } from '../storage/objects.ts';
import type { ByteRange, ObjectWriter, Storage } from '../storage/storage.ts';
import { EntryEncoder } from '../tally/codec.ts';
import { EntryView } from '../tally/entry.ts';
import type { Tally } from '../tally/tally.ts';
import { KIB, MIB } from '../text/quantities.ts';

// A frame is a byte for the job's place in the run, a 32-bit length, and that many bytes of entries.
const HEADER_BYTES = 5;
const FRAME_BYTES = 128 * KIB;
const WRITE_BYTES = 512 * KIB;

/** Appends to a task's data object, and knows how far it has got. */
export class DataWriter {
  position = 0;
  private readonly encoder = new EntryEncoder();
  private readonly pending = Buffer.allocUnsafeSlow(WRITE_BYTES);
  private pendingBytes = 0;

  constructor(private readonly writer: ObjectWriter) {}

  async write(bytes: Buffer): Promise<void> {
    this.position += bytes.length;
    if (this.pendingBytes + bytes.length > WRITE_BYTES) await this.flush();
    if (bytes.length > WRITE_BYTES) await this.writer.write(bytes);
    else this.pendingBytes += bytes.copy(this.pending, this.pendingBytes);
  }

  async writeEntries(jobIndex: number, tally: Tally, entries: ArrayLike<number>): Promise<void> {
    for (let next = 0; next < entries.length; ) {
      next = this.encodeFrame(tally, entries, next);
      const header = Buffer.allocUnsafe(HEADER_BYTES);
      header.writeUInt8(jobIndex);
      header.writeUInt32LE(this.encoder.length, 1);
      await this.write(header);
      await this.write(this.encoder.take());
    }
  }

  async flush(): Promise<void> {
    await this.writer.write(this.pending.subarray(0, this.pendingBytes));
    this.pendingBytes = 0;
  }

  private encodeFrame(tally: Tally, entries: ArrayLike<number>, next: number): number {
    const view = new EntryView();
    while (next < entries.length && this.encoder.length < FRAME_BYTES) {
      this.encoder.add(tally.view(entries[next++]!, view));
    }
    return next;
  }
}

export interface Frame {
  jobIndex: number;
  entries: Buffer;
}

/**
 * Starts reading at once, a window at a time. No connection stays open between windows, so any
 * number of these can be in use together.
 */
export function readFrames(
  storage: Storage,
  { location, start, end }: ByteRange,
  windowBytes = 4 * MIB,
): AsyncGenerator<Frame> {
  const fetchWindow = (from: number) => {
    const window = readBytes(storage, location, { start: from, end: Math.min(end, from + windowBytes) });
    // Its failure is raised where it is awaited, if it ever is.
    window.catch(() => {});
    return window;
  };
  const first = fetchWindow(start);
  return (async function* () {
    let rest: Buffer = Buffer.alloc(0);
    for (let position = start; position < end; ) {
      const window = await (position === start ? first : fetchWindow(position));
      if (window.length === 0)
        throw new InputError(`${location}: this partial is cut off; remove its folder and run again`);
      position += window.length;
      rest = rest.length > 0 ? Buffer.concat([rest, window]) : window;
      while (rest.length >= HEADER_BYTES && rest.length >= HEADER_BYTES + rest.readUInt32LE(1)) {
        const frameEnd = HEADER_BYTES + rest.readUInt32LE(1);
        yield { jobIndex: rest.readUInt8(), entries: rest.subarray(HEADER_BYTES, frameEnd) };
        rest = rest.subarray(frameEnd);
      }
    }
    if (rest.length > 0) throw new InputError(`${location}: this partial is damaged; remove its folder and run again`);
  })();
}
