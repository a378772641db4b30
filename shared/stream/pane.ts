import { encodeTally, mergeEncoded } from '../tally/codec.ts';
import { Tally } from '../tally/tally.ts';

/** The two questions that every stream asks share one tally, in which their groups set them apart. */
export const HASHTAG_GROUP = '#';

const NUMBER_BYTES = 6;

function stored(number: number): Buffer {
  const bytes = Buffer.alloc(NUMBER_BYTES);
  bytes.writeUIntLE(number, 0, NUMBER_BYTES);
  return bytes;
}

/** The states of one slide. Those of the jobs can be large, so they are stored in a file of their own. */
export class Pane {
  /** Hashtags and languages, as every release has stored them. */
  readonly tally = new Tally();
  /** The posts that the jobs have counted. Those from before they were asked for are not among them. */
  rankedPosts = 0;
  /** For each job. What was read from files stays encoded, which takes a quarter of the memory. */
  private readonly jobs: { counted: Tally; read: Buffer[] }[] = [];

  tallyOfJob(index: number): Tally {
    return this.job(index).counted;
  }

  mergeJobInto(index: number, merged: Tally): Tally {
    const { counted, read } = this.job(index);
    for (const encoded of read) mergeEncoded(merged, encoded);
    return merged.merge(counted);
  }

  /** The number of ranked posts, and then each job's tally after its length. */
  encodeJobs(): Buffer {
    const tallies = this.jobs.map(({ counted, read }) => {
      for (const encoded of read.splice(0)) mergeEncoded(counted, encoded);
      return encodeTally(counted);
    });
    return Buffer.concat([stored(this.rankedPosts), ...tallies.flatMap((bytes) => [stored(bytes.length), bytes])]);
  }

  addEncodedJobs(bytes: Buffer): void {
    this.rankedPosts += bytes.readUIntLE(0, NUMBER_BYTES);
    for (let index = 0, at = NUMBER_BYTES; at < bytes.length; index++) {
      const start = at + NUMBER_BYTES;
      at = start + bytes.readUIntLE(at, NUMBER_BYTES);
      this.job(index).read.push(bytes.subarray(start, at));
    }
  }

  private job(index: number) {
    while (this.jobs.length <= index) this.jobs.push({ counted: new Tally(), read: [] });
    return this.jobs[index]!;
  }
}
