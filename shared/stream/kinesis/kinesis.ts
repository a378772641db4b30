import { setTimeout as sleep } from 'node:timers/promises';
import { KinesisClient, type KinesisClientConfig, PutRecordsCommand } from '@aws-sdk/client-kinesis';
import { NodeHttpHandler } from '@smithy/node-http-handler';
import type { Envelope } from './envelope.ts';

/** PutRecords takes 500 records and 5 MiB, and a shard 1 MB a second. */
const MAX_REQUEST_RECORDS = 500;
const MAX_REQUEST_BYTES = 1_000_000;

/** About two minutes in which Kinesis took none of a request's records. */
const MAX_IDLE_ROUNDS = 80;
const MAX_BACK_OFF_MS = 3000;

function* requestsOf(envelopes: readonly Envelope[]): Generator<{ PartitionKey: string; Data: Buffer }[]> {
  let request = [];
  let bytes = 0;
  for (const { id, text } of envelopes) {
    const Data = Buffer.from(text);
    if (request.length === MAX_REQUEST_RECORDS || (request.length > 0 && bytes + Data.length > MAX_REQUEST_BYTES)) {
      yield request;
      request = [];
      bytes = 0;
    }
    request.push({ PartitionKey: id, Data });
    bytes += Data.length;
  }
  if (request.length > 0) yield request;
}

export function createKinesisClient(config: KinesisClientConfig = {}): KinesisClient {
  // The client's default is HTTP/2, which only SubscribeToShard needs and proxies often lack.
  const requestHandler = new NodeHttpHandler({ connectionTimeout: 5000, socketTimeout: 30_000 });
  return new KinesisClient({ maxAttempts: 10, requestHandler, ...config });
}

/** Returns once Kinesis has taken every envelope. Where a request fails in part, only that part is sent again. */
export async function putEnvelopes(
  client: KinesisClient,
  streamName: string,
  envelopes: readonly Envelope[],
): Promise<void> {
  for (let pending of requestsOf(envelopes)) {
    for (let idleRounds = 0; ; ) {
      const { Records = [] } = await client.send(new PutRecordsCommand({ StreamName: streamName, Records: pending }));
      const failed = pending.filter((_, index) => !Records[index]?.SequenceNumber);
      if (failed.length === 0) break;
      idleRounds = failed.length < pending.length ? 0 : idleRounds + 1;
      if (idleRounds === MAX_IDLE_ROUNDS)
        throw new Error(`${streamName}: Kinesis keeps refusing records: ${Records[0]?.ErrorCode}`);
      pending = failed;
      await sleep(Math.random() * Math.min(100 * 2 ** idleRounds, MAX_BACK_OFF_MS));
    }
  }
}
