import { KIB, MIB } from '../text/quantities.ts';
import type { DataWriter } from './frames.ts';
import type { LineRun } from './receipt.ts';

const FLUSH_BYTES = 16 * MIB;
const LINE_FEED = 0x0a;

interface Pending {
  job: string;
  group: string;
  bytes: Buffer;
  length: number;
  /** Where each piece's lines begin in `bytes`. */
  pieces: { piece: number; start: number }[];
}

/** Gathers a mapper's output lines by job and group, and notes where in the data object they went. */
export class LineOutput {
  readonly runs: LineRun[] = [];
  private readonly pending: Pending[] = [];
  private pendingBytes = 0;

  constructor(private readonly data: DataWriter) {}

  add(job: string, group: string, piece: number, line: string): void {
    let target = this.pending.find((pending) => pending.group === group && pending.job === job);
    if (!target) {
      target = { job, group, bytes: Buffer.allocUnsafeSlow(64 * KIB), length: 0, pieces: [] };
      this.pending.push(target);
    }
    if (target.pieces.at(-1)?.piece !== piece) target.pieces.push({ piece, start: target.length });
    const needed = target.length + line.length * 3 + 1;
    if (needed > target.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(needed * 4);
      target.bytes.copy(larger, 0, 0, target.length);
      target.bytes = larger;
    }
    const length = target.bytes.write(line, target.length) + 1;
    target.length += length;
    target.bytes[target.length - 1] = LINE_FEED;
    this.pendingBytes += length;
  }

  async flushIfFull(): Promise<void> {
    if (this.pendingBytes >= FLUSH_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    for (const target of this.pending) {
      const { job, group, bytes, length, pieces } = target;
      const base = this.data.position;
      for (const [index, { piece, start }] of pieces.entries()) {
        this.runs.push({ job, group, piece, start: base + start, end: base + (pieces[index + 1]?.start ?? length) });
      }
      await this.data.write(bytes.subarray(0, length));
      target.length = 0;
      target.pieces = [];
    }
    this.pendingBytes = 0;
  }
}
