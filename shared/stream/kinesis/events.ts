import * as v from 'valibot';
import type { ShardRecord } from './records.ts';

/** A batch of a Kinesis event source mapping. */
export const kinesisEvent = v.object({
  Records: v.array(
    v.object({
      /** The shard's id, a colon and the sequence number. */
      eventID: v.string(),
      kinesis: v.object({
        sequenceNumber: v.string(),
        /** In seconds. */
        approximateArrivalTimestamp: v.number(),
        data: v.string(),
      }),
    }),
  ),
});

export function shardRecordsOf({ Records }: v.InferOutput<typeof kinesisEvent>): ShardRecord[] {
  return Records.map(({ eventID, kinesis }) => ({
    shardId: eventID.split(':')[0]!,
    sequence: kinesis.sequenceNumber,
    arrivalMs: Math.round(kinesis.approximateArrivalTimestamp * 1000),
    data: Buffer.from(kinesis.data, 'base64'),
  }));
}
