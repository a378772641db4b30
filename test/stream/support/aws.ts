import { createServer } from 'node:http';
import { CreateTableCommand } from '@aws-sdk/client-dynamodb';
import {
  CreateStreamCommand,
  DescribeStreamCommand,
  GetRecordsCommand,
  GetShardIteratorCommand,
} from '@aws-sdk/client-kinesis';
import dynalite from 'dynalite';
import kinesalite from 'kinesalite';
import { expect } from 'vitest';
import { TABLE_SCHEMA } from '../../../shared/deployment/stream-names.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { DynamoTable } from '../../../shared/stream/dynamodb/dynamo.ts';
import { storedInCloud } from '../../../shared/stream/dynamodb/stored.ts';
import { latestWindows } from '../../../shared/stream/dynamodb/windows.ts';
import { encodePost, sealEnvelopes } from '../../../shared/stream/kinesis/envelope.ts';
import { createKinesisClient } from '../../../shared/stream/kinesis/kinesis.ts';
import { Questions } from '../../../shared/stream/questions.ts';
import { tempFolder } from '../../support/files.ts';
import { listening, until } from './loopback.ts';
import { expectTotals, naiveWindows, rulesOf } from './posts.ts';

/** Stands before an AWS endpoint. `handle(operation, input, forward)` gives `{ status, output }`. */
export function awsProxy(endpoint, handle) {
  return listening(
    createServer(async (request, response) => {
      const { host, 'content-length': _, connection, ...headers } = request.headers;
      const forward = async (input) => {
        const reply = await fetch(endpoint, { method: 'POST', headers, body: JSON.stringify(input) });
        return { status: reply.status, output: await reply.json() };
      };
      const input = JSON.parse(Buffer.concat(await request.toArray()).toString());
      const { status = 200, output } = await handle(headers['x-amz-target'].split('.')[1], input, forward);
      response.writeHead(status, { 'content-type': headers['content-type'] }).end(JSON.stringify(output));
    }),
  );
}

export async function startTable() {
  const endpoint = await listening(dynalite({ createTableMs: 0 }));
  const table = new DynamoTable('table', { endpoint });
  const { partitionKey, sortKey, index } = TABLE_SCHEMA;
  const keys = (hash, range) => [
    { AttributeName: hash, KeyType: 'HASH' },
    { AttributeName: range, KeyType: 'RANGE' },
  ];
  await table.client.send(
    new CreateTableCommand({
      TableName: 'table',
      BillingMode: 'PAY_PER_REQUEST',
      KeySchema: keys(partitionKey, sortKey),
      AttributeDefinitions: [partitionKey, sortKey, index.partitionKey, index.sortKey].map((name) => ({
        AttributeName: name,
        AttributeType: name === index.sortKey ? 'N' : 'S',
      })),
      GlobalSecondaryIndexes: [
        {
          IndexName: index.name,
          KeySchema: keys(index.partitionKey, index.sortKey),
          Projection: { ProjectionType: 'KEYS_ONLY' },
        },
      ],
    }),
  );
  await until(() => table.get([{ pk: 'any', sk: 'any' }]));
  return { table, endpoint };
}

export async function startKinesis(shards = 1) {
  const endpoint = await listening(kinesalite({ createStreamMs: 0, updateStreamMs: 0 }));
  const client = createKinesisClient({ endpoint });
  const StreamName = 'posts';
  const activeShards = () =>
    until(async () => {
      const { StreamDescription } = await client.send(new DescribeStreamCommand({ StreamName }));
      expect(StreamDescription.StreamStatus).toBe('ACTIVE');
      return StreamDescription.Shards;
    });
  await client.send(new CreateStreamCommand({ StreamName, ShardCount: shards }));
  await activeShards();

  /** Every shard, with all of its records as the consumer takes them. */
  async function readShards() {
    const read = async ({ ShardId, ParentShardId }) => {
      const start = { StreamName, ShardId, ShardIteratorType: 'TRIM_HORIZON' };
      const { ShardIterator } = await client.send(new GetShardIteratorCommand(start));
      const { Records } = await client.send(new GetRecordsCommand({ ShardIterator }));
      const records = Records.map((record) => ({
        shardId: ShardId,
        sequence: record.SequenceNumber,
        arrivalMs: record.ApproximateArrivalTimestamp.getTime(),
        data: Buffer.from(record.Data),
      }));
      return { id: ShardId, parent: ParentShardId, records };
    };
    return Promise.all((await activeShards()).map(read));
  }
  const readAll = async () => (await readShards()).flatMap(({ records }) => records);
  return { client, endpoint, StreamName, activeShards, readShards, readAll };
}

export function consumerOn(table, rules = rulesOf(), questions = new Questions()) {
  const folder = tempFolder();
  const alerts = [];
  return {
    table,
    rules,
    questions,
    paneFolder: `${folder}/panes`,
    storage: folderStorage,
    windowFolder: `${folder}/windows`,
    setAsideFolder: `${folder}/set-aside`,
    totalsFolder: `${folder}/totals`,
    keepsTotals: true,
    alerts,
    publish: async (alert) => void alerts.push(alert),
  };
}

export function envelopeOf(posts, questions) {
  return sealEnvelopes(posts.map(encodePost), questions?.id);
}

/** Records of one shard, from texts, buffers or envelopes. */
export function recordsOf(payloads, { shardId = 'shardId-0', first = 8, arrivalMs = Date.now() } = {}) {
  return payloads.map((payload, index) => ({
    shardId,
    sequence: String(first + index),
    arrivalMs,
    data: Buffer.from(payload.text ?? payload),
  }));
}

/** The table's windows, the window files and the totals all equal a count by brute force. */
export async function expectCounts(consumer, posts) {
  const windows = naiveWindows(posts, consumer.rules);
  expect(await latestWindows(consumer, 1000, 100)).toMatchObject(windows);
  expect(await latestWindows(consumer, 1000, 'all')).toMatchObject(windows);
  await expectTotals(storedInCloud(consumer).totals, posts);
}
