import { EntryDecoder, EntryEncoder } from '../../tally/codec.ts';
import { addressOf, BUCKETS, bucketAt } from './keys.ts';
import type { BucketRange } from './layers.ts';

/** Encoded totals that are in no layer yet, sorted into buckets so that they can be taken a few at a time. */
export class Tail {
  bytes = 0;
  private readonly pieces = Array.from({ length: BUCKETS }, (): Buffer[] => []);
  private readonly encoders = Array.from({ length: BUCKETS }, () => new EntryEncoder());

  add(encoded: Buffer): void {
    for (const view = new EntryDecoder(encoded); view.next(); ) this.encoders[bucketAt(addressOf(view))]!.add(view);
    for (const [bucket, encoder] of this.encoders.entries())
      if (encoder.length > 0) this.pieces[bucket]!.push(Buffer.from(encoder.take()));
    this.bytes += encoded.length;
  }

  within([from, to]: BucketRange): Buffer[] {
    return this.pieces.slice(from, to).flat();
  }
}
