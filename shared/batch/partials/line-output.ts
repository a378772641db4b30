import { LINE_FEED } from '../../bytes/lines.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import type { DataWriter } from './frames.ts';
import type { LineRun } from './receipt.ts';

class LineBuffer {
  bytes = Buffer.allocUnsafeSlow(64 * KIB);
  length = 0;

  add(line: string): void {
    const mostBytes = this.length + line.length * 3 + 1;
    if (mostBytes > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(mostBytes * 2);
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
    }
    this.length += this.bytes.write(line, this.length);
    this.bytes[this.length++] = LINE_FEED;
  }
}

interface Pending {
  job: string;
  group: string;
  out: LineBuffer;
  /** Where each piece's lines begin in `out`. */
  pieces: { piece: number; start: number }[];
}

/** Above S3's least part size, so that the publisher can join large runs without reading them. */
const FLUSH_BYTES = 12 * MIB;

/** Gathers a mapper's output lines by job and group, and notes where in the data object they went. */
export class LineOutput {
  readonly runs: LineRun[] = [];
  private readonly pending: Pending[] = [];

  constructor(private readonly data: DataWriter) {}

  add(job: string, group: string, piece: number, line: string): void {
    let target = this.pending.find((pending) => pending.group === group && pending.job === job);
    if (!target) {
      target = { job, group, out: new LineBuffer(), pieces: [] };
      this.pending.push(target);
    }
    const { out, pieces } = target;
    if (pieces.length === 0 || pieces[pieces.length - 1]!.piece !== piece) pieces.push({ piece, start: out.length });
    out.add(line);
  }

  /** Writes out the group that holds most, once all together hold enough. */
  async flushIfFull(): Promise<void> {
    const heldBytes = this.pending.reduce((sum, { out }) => sum + out.length, 0);
    if (heldBytes >= FLUSH_BYTES)
      await this.write(this.pending.reduce((a, b) => (b.out.length > a.out.length ? b : a)));
  }

  async flush(): Promise<void> {
    for (const target of this.pending) await this.write(target);
  }

  private async write({ job, group, out, pieces }: Pending): Promise<void> {
    const base = this.data.position;
    for (const [index, { piece, start }] of pieces.entries()) {
      this.runs.push({ job, group, piece, start: base + start, end: base + (pieces[index + 1]?.start ?? out.length) });
    }
    await this.data.write(out.bytes.subarray(0, out.length));
    out.length = 0;
    pieces.length = 0;
  }
}
