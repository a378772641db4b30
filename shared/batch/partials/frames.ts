import { InputError } from '../../errors.ts';
import type { ByteRange, ObjectWriter, Storage } from '../../storage/storage.ts';
import { EntryEncoder } from '../../tally/codec.ts';
import { EntryView } from '../../tally/entry.ts';
import type { Tally } from '../../tally/tally.ts';
import { KIB, MIB } from '../../text/quantities.ts';

// A frame is a byte for the job's place in the run, a 32-bit length, and that many bytes of entries.
const HEADER_BYTES = 5;
const FRAME_BYTES = 128 * KIB;
const WRITE_BYTES = 512 * KIB;
const MAX_WINDOW_BYTES = 4 * MIB;

/** Appends to a task's data object, and knows how far it has got. */
export class DataWriter {
  position = 0;
  private readonly encoder = new EntryEncoder();
  private readonly pending = Buffer.allocUnsafeSlow(WRITE_BYTES);
  private pendingBytes = 0;

  constructor(
    private readonly writer: ObjectWriter,
    readonly location: string,
  ) {}

  async write(bytes: Buffer): Promise<void> {
    this.position += bytes.length;
    if (this.pendingBytes + bytes.length > WRITE_BYTES) await this.flush();
    if (bytes.length > WRITE_BYTES) await this.writer.write(bytes);
    else this.pendingBytes += bytes.copy(this.pending, this.pendingBytes);
  }

  async writeEntries(jobIndex: number, tally: Tally, entries: Int32Array): Promise<void> {
    while (entries.length > 0) {
      const { stored, count } = tally.encodeQuickly(entries, FRAME_BYTES) ?? this.encodeFrame(tally, entries);
      const header = Buffer.allocUnsafe(HEADER_BYTES);
      header.writeUInt8(jobIndex);
      header.writeUInt32LE(stored.length, 1);
      await this.write(header);
      await this.write(stored);
      entries = entries.subarray(count);
    }
  }

  async flush(): Promise<void> {
    await this.writer.write(this.pending.subarray(0, this.pendingBytes));
    this.pendingBytes = 0;
  }

  private encodeFrame(tally: Tally, entries: Int32Array) {
    const view = new EntryView();
    let count = 0;
    while (count < entries.length && this.encoder.length < FRAME_BYTES)
      this.encoder.add(tally.view(entries[count++]!, view));
    return { stored: this.encoder.take(), count };
  }
}

export interface Frame {
  jobIndex: number;
  entries: Buffer;
}

/** Memory for `readFrames`: `bytes` of it, up to a limit. */
export function newWindow(bytes: number): Buffer {
  return Buffer.allocUnsafeSlow(Math.max(HEADER_BYTES, Math.min(bytes, MAX_WINDOW_BYTES)));
}

/**
 * Starts reading at once, a window at a time. No connection stays open between windows, so any
 * number of these can be in use together. A frame holds until the next is asked for: fresh memory
 * for each window would pile up faster than it is collected.
 */
export function readFrames(
  storage: Storage,
  { location, start, end }: ByteRange,
  window: Buffer,
): AsyncGenerator<Frame> {
  const unusable = (how: string) =>
    new InputError(`${location}: this partial is ${how}; remove its folder and run again`);
  let position = start;
  let heldBytes = 0;
  const fill = async () => {
    const until = Math.min(end, position + window.length - heldBytes);
    for await (const chunk of storage.read(location, { start: position, end: until, borrow: true })) {
      heldBytes += chunk.copy(window, heldBytes);
      position += chunk.length;
    }
    if (position < until) throw unusable('cut off');
  };
  const first = fill();
  // Its failure is raised where it is awaited, if it ever is.
  first.catch(() => {});
  return (async function* () {
    for (await first; ; await fill()) {
      let at = 0;
      while (at + HEADER_BYTES <= heldBytes) {
        const frameEnd = at + HEADER_BYTES + window.readUInt32LE(at + 1);
        if (frameEnd > heldBytes) break;
        yield { jobIndex: window.readUInt8(at), entries: window.subarray(at + HEADER_BYTES, frameEnd) };
        at = frameEnd;
      }
      window.copyWithin(0, at, heldBytes);
      heldBytes -= at;
      if (position === end) break;
      if (heldBytes === window.length) window = Buffer.concat([window], window.length * 2);
    }
    if (heldBytes > 0) throw unusable('damaged');
  })();
}
