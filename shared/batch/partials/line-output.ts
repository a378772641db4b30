import { LINE_FEED } from '../../bytes/lines.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import { LineBytes } from '../../jobs/line-bytes.ts';
import type { JobOptions } from '../../jobs/options.ts';
import type { InputRecord } from '../../records.ts';
import { MIB } from '../../text/quantities.ts';
import type { DataWriter } from './frames.ts';
import type { LineRun } from './receipt.ts';

interface Pending {
  job: string;
  group: string;
  out: LineBytes;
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

  add(writer: AskedJob, group: string, piece: number, record: InputRecord, options: JobOptions): void {
    const job = writer.name;
    let target = this.pending.find((pending) => pending.group === group && pending.job === job);
    if (!target) {
      target = { job, group, out: new LineBytes(), pieces: [] };
      this.pending.push(target);
    }
    const { out, pieces } = target;
    if (pieces.length === 0 || pieces[pieces.length - 1]!.piece !== piece) pieces.push({ piece, start: out.length });
    const lineStart = out.length;
    try {
      writer.line!(out, record, options);
    } catch (error) {
      // With `skipUnreadable` the run goes on, and must not keep half a line.
      out.length = lineStart;
      throw error;
    }
    out.byte(LINE_FEED);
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
